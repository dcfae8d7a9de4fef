using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>One pass over a <see cref="LogFile"/>.</summary>
internal sealed class LogReader(LogFile file, LogBytes bytes, TextCursor text, LogParser parser, Notation? notation)
    : IDisposable
{
    private readonly KindHints? _hints = file.Hints;

    public LogBytes Bytes => bytes;

    public TextCursor Text => text;

    public LogParser Parser => parser;

    public ReadContext Context => text.Context;

    /// <summary>Fills the record. False at the end of the file, or of what a growing one has so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(LogRecord record)
    {
        if (!parser.TryRead(record))
        {
            if (!text.IsGrowing && bytes.FaultAtEnd() is { } fault)
            {
                throw fault;
            }

            return false;
        }

        record.Path = file.Path;
        record.Hints = _hints;
        record.Notation = notation;
        record.FileNotation = file.Columns.Notation;
        return true;
    }

    public void Dispose() => bytes.Dispose();
}
