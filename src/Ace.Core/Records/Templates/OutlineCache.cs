using System.Runtime.CompilerServices;

namespace Ace.Records;

/// <summary>A hash that depends only on a message's tokens.</summary>
internal delegate ulong TokenHash(ReadOnlySpan<char> message);

/// <summary>Works out a hash once for each <see cref="Outline"/>, and keeps the latest. Threads may share it.</summary>
internal sealed class OutlineCache(TokenHash hashOfTokens)
{
    private const int Slots = 512;

    // The check is the outline and the hash together, so an entry that two threads wrote at once matches nothing.
    private readonly (ulong Check, ulong Hash)[] _entries = new (ulong, ulong)[Slots];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong HashOf(ReadOnlySpan<char> message)
    {
        if (!Outline.TryHash(message, out ulong outline) || outline == 0)
        {
            return hashOfTokens(message);
        }

        (ulong check, ulong hash) = _entries[outline % Slots];
        if ((check ^ hash) != outline)
        {
            hash = hashOfTokens(message);
            _entries[outline % Slots] = (outline ^ hash, hash);
        }

        return hash;
    }
}
