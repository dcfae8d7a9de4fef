namespace Ace.Logs;

internal enum LogFault
{
    /// <summary>One line is not in the file's format. Reading goes on.</summary>
    MalformedLine,
    BinaryFile,
    UnreadableFile,
    LimitExceeded,
    PatternTimeout,
    FileChanged,
    EncryptedFile,

    /// <summary>A part of an event log cannot be read. Reading goes on.</summary>
    DamagedChunk,
}

/// <summary>Something is wrong with a file, or with one line of it.</summary>
internal sealed class LogException(LogFault fault, string message, Exception? cause = null) : Exception(message, cause)
{
    public LogFault Fault => fault;

    /// <summary>The line, from 1, or 0 for the file as a whole.</summary>
    public long Line { get; init; }

    /// <summary>The start of the line's text.</summary>
    public string? Text { get; init; }

    /// <summary>Packed data stops short. It may be whole later, if it is still being written.</summary>
    public bool IsCutOff { get; private init; }

    public static LogException CutOff(string format) =>
        new(LogFault.UnreadableFile, $"The {format} data is cut off, so the last records are missing.")
        {
            IsCutOff = true,
        };

    public static LogException Damaged(string format, Exception? cause = null) =>
        new(
            LogFault.UnreadableFile,
            $"The {format} data is damaged, so the rest cannot be read, and records near the damage may be wrong.",
            cause
        );

    /// <summary>The fault behind an exception from reading a file, or null if it is of another kind.</summary>
    public static LogException? From(Exception exception) =>
        exception switch
        {
            LogException known => known,
            IOException or UnauthorizedAccessException => new(LogFault.UnreadableFile, exception.Message, exception),
            _ => null,
        };
}
