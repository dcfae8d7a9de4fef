using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Where in its first line a record has its stamp.</summary>
/// <param name="Kind">How much the stamp says.</param>
/// <param name="CellsBefore">The pieces before it, or <see cref="AfterLevel"/>.</param>
/// <param name="MayBeIndented">First lines may start with spaces, as they do where a number is padded.</param>
internal sealed record StampPlace(StampKind Kind, int CellsBefore, bool MayBeIndented)
{
    /// <summary>The line starts with its level, and the stamp is the first after that.</summary>
    public const int AfterLevel = -1;

    private const int MaxStart = 160;
    private const int MaxCells = 8;

    /// <summary>Every place at which the line has a stamp.</summary>
    public static IEnumerable<StampPlace> AllIn(string line)
    {
        bool isIndented = char.IsWhiteSpace(line[0]);
        int start = Next(line, 0, out Stamp stamp);
        while (start >= 0 && CountCells(line.AsSpan(0, start)) is var cells and <= MaxCells)
        {
            bool isAfterLevel = cells > 0 && StartsWithLevel(line);
            yield return new(stamp.Kind, isAfterLevel ? AfterLevel : cells, isIndented);
            start = Next(line, start + stamp.Length, out stamp);
        }
    }

    public static bool StartsWithLevel(ReadOnlySpan<char> line) => Cell.At(line, 0).LevelIn(line) != Level.None;

    /// <summary>Where the line's stamp starts, or -1 if the line starts no record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> line, out Stamp stamp)
    {
        stamp = default;
        if (line.IsEmpty || (line[0] <= ' ' && !MayBeIndented))
        {
            return -1;
        }

        int first = 0;
        while (first < line.Length && first < MaxStart && !char.IsLetterOrDigit(line[first]))
        {
            first++;
        }

        // Two loggers often share a file, so a full stamp at the very start counts wherever the others are.
        if (StampScanner.TryScan(line[first..], out stamp))
        {
            bool isFull = stamp.Kind == StampKind.Calendar && line[..first] is "" or "[";
            if (isFull ? CellsBefore <= 0 || !HasOwnLater(line) : CellsBefore == 0 && stamp.Kind == Kind)
            {
                return first;
            }
        }

        return CellsBefore == 0 ? -1 : FindLater(line, out stamp);
    }

    /// <summary>The start of the next stamp, at the start of a word, or -1.</summary>
    private static int Next(ReadOnlySpan<char> line, int from, out Stamp stamp)
    {
        for (int i = from; i < line.Length && i < MaxStart; i++)
        {
            bool startsWord = char.IsLetterOrDigit(line[i]) && (line[..i] is "" or "@" || !IsInWord(line[i - 1]));
            if (startsWord && StampScanner.TryScan(line[i..], out stamp))
            {
                return i;
            }
        }

        stamp = default;
        return -1;

        static bool IsInWord(char before) => char.IsLetterOrDigit(before) || before is '.' or '_' or '/' or '@';
    }

    private static int CountCells(ReadOnlySpan<char> prefix)
    {
        // A dash at the very start stands for a value that is missing.
        int count = prefix is ['-', ' ', ..] ? 1 : 0;
        for (var cell = Cell.At(prefix, 0); !cell.IsMissing; cell = Cell.At(prefix, cell.After))
        {
            count += cell.IsBracketed || cell.In(prefix).Trim("\"'*@").Length > 0 ? 1 : 0;
        }

        return count;
    }

    private bool HasOwnLater(ReadOnlySpan<char> line) => FindLater(line, out _) >= 0;

    private int FindLater(ReadOnlySpan<char> line, out Stamp stamp)
    {
        stamp = default;
        if (CellsBefore == AfterLevel && !StartsWithLevel(line))
        {
            return -1;
        }

        int start = Next(line, 0, out stamp);
        while (start >= 0 && !(stamp.Kind == Kind && (CellsBefore == AfterLevel || IsHere(line[..start]))))
        {
            start = Next(line, start + stamp.Length, out stamp);
        }

        return start;
    }

    private bool IsHere(ReadOnlySpan<char> prefix) => CountCells(prefix) == CellsBefore;
}
