namespace Ace.Records;

/// <summary>A whole input that can be read more than once.</summary>
internal interface IRecordSource
{
    /// <summary>The number of records, once the input has been gone through.</summary>
    long Count { get; }

    /// <summary>Several threads may each have a cursor, and each can jump ahead at little cost.</summary>
    bool CanShareReading { get; }

    /// <summary>Up to <paramref name="size"/> records, drawn evenly from all of the input, in input order.</summary>
    IReadOnlyList<LogRecord> Sample(int size, long seed);

    /// <summary>Every record, the same each time. A batch stays valid while the next is read, and no longer.</summary>
    IEnumerable<ArraySegment<LogRecord>> Read();

    /// <summary>Lets the next pass note where its records are, so that cursors can jump to them.</summary>
    void PrepareForCursors();

    /// <summary>For after a pass.</summary>
    IRecordCursor OpenCursor();
}
