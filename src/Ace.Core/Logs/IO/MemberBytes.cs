namespace Ace.Logs;

/// <summary>The bytes of a text log in an archive.</summary>
internal sealed class MemberBytes(ByteSource content) : LogBytes
{
    public override double ShareRead => content.ShareRead;

    public override bool IsPacked => true;

    public override bool IsIntact => true;

    public override void SkipTo(long position) => Position = position;

    // The content belongs to whoever goes through the archive.
    public override void Dispose() { }

    protected override int ReadNext(Span<byte> buffer)
    {
        // The encoding is told from the first read, which must not be a sliver. A fault comes again at the next.
        int count = content.Fill(Position, buffer, out LogException? fault);
        return count == 0 && fault is not null ? throw fault : count;
    }
}
