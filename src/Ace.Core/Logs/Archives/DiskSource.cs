namespace Ace.Logs;

/// <summary>An open file, which this closes.</summary>
internal sealed class DiskSource(FileStream file) : ByteSource
{
    private long _lastOffset;

    public override long Length { get; } = file.Length;

    public override bool SeeksCheaply => true;

    public override double ShareRead => (double)_lastOffset / Math.Max(1, Length);

    public DateTimeOffset Written => File.GetLastWriteTimeUtc(file.SafeFileHandle);

    public override int Read(long offset, Span<byte> buffer)
    {
        _lastOffset = offset;
        return RandomAccess.Read(file.SafeFileHandle, buffer, offset);
    }

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }
}
