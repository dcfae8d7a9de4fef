namespace Ace.Logs;

/// <summary>The part of an archive that a member takes up.</summary>
internal sealed class SliceSource(ByteSource archive, long start, long length, string format) : ByteSource
{
    public override long Length => length;

    public override bool SeeksCheaply => archive.SeeksCheaply;

    public override double ShareRead => archive.ShareRead;

    public override int Read(long offset, Span<byte> buffer)
    {
        if (offset >= length)
        {
            return 0;
        }

        int count = archive.Read(start + offset, buffer[..(int)Math.Min(buffer.Length, length - offset)]);
        return count > 0 ? count : throw LogException.CutOff(format);
    }
}
