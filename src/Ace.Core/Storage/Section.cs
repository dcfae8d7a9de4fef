namespace Ace.Storage;

/// <summary>
/// A part of a model's body that can grow by itself. In the file it is its tag, its version, its length in four bytes,
/// and then its fields. To add a field, raise the version, write the field last, and read it only from that version
/// on. Format 1 had no headers, and its parts read as version 1.
/// </summary>
/// <param name="Tag">Four ASCII letters that are never changed or reused.</param>
/// <param name="Version">The version that is written, and the newest that can be read.</param>
internal sealed record Section(string Tag, int Version)
{
    public const int TagLength = 4;
}
