namespace Ace.Records;

/// <summary>A whole input that can be read more than once.</summary>
internal interface IRecordSource
{
    /// <summary>The number of records, once the input has been gone through.</summary>
    long Count { get; }

    /// <summary>Up to <paramref name="size"/> records, drawn evenly from all of the input, in input order.</summary>
    IReadOnlyList<LogRecord> Sample(int size, long seed);

    /// <summary>Every record, the same each time. A batch stays valid while the next is read, and no longer.</summary>
    IEnumerable<ArraySegment<LogRecord>> Read();

    /// <summary>The same, but a record may have no values until <see cref="LogRecord.Parse"/>, which any thread may call.</summary>
    IEnumerable<ArraySegment<LogRecord>> ReadUnparsed();

    /// <summary>Lets the next pass note where its records are, to speed a <see cref="Skim"/> after it.</summary>
    void PrepareToSkim();

    /// <summary>Every record, each valid until the next. One that is not wanted may have only its index.</summary>
    /// <param name="wantsNext">Asked before each record is read.</param>
    IEnumerable<LogRecord> Skim(Func<bool> wantsNext);
}
