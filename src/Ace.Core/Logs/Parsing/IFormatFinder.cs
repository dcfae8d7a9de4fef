namespace Ace.Logs;

/// <summary>A format that recognises its own files.</summary>
internal interface IFormatFinder
{
    /// <summary>How to read the file, or null if it is not of this format.</summary>
    /// <param name="head">The file.</param>
    /// <param name="general">The format that the file has if no more is known.</param>
    FormatDefinition? Refine(FileHead head, FormatDefinition general);
}
