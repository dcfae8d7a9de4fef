namespace Ace.Records;

/// <summary>Reads chosen records of an input, going forward only.</summary>
internal interface IRecordCursor : IDisposable
{
    /// <summary>The record, which is valid until the next. It must come after the last one that was asked for.</summary>
    LogRecord ReadAt(long index);

    /// <summary>Makes sure that the input was still the same when it was read.</summary>
    void Finish();

    /// <summary>Tells the user of the warnings and the progress so far, on whichever thread may do so.</summary>
    Action TakeReport();
}
