namespace Ace.Records;

/// <summary>Why a record cannot be used.</summary>
public enum RecordFault
{
    /// <summary>A value is not of its field's kind.</summary>
    InvalidValue,

    /// <summary>A number or date can be read in two ways.</summary>
    AmbiguousValue,

    /// <summary>The record has none of the model's fields.</summary>
    FieldMismatch,

    /// <summary>A numeric array is longer or shorter than those learned.</summary>
    DimensionMismatch,

    /// <summary>Every field was left out.</summary>
    NoUsableFields,

    /// <summary>The record to remove was never learned.</summary>
    NotLearned,

    /// <summary>A signature is damaged, or was made with other hashes.</summary>
    InvalidSignature,

    /// <summary>The caller's own distance failed on it.</summary>
    InvalidDistance,

    /// <summary>The record has no label to learn.</summary>
    MissingLabel,

    /// <summary>There are too few different records, or labels, for the method.</summary>
    TooFewRecords,
}

/// <summary>A record cannot be used. The model is as it was before the call.</summary>
public sealed class RecordException : Exception
{
    internal RecordException(RecordFault fault, string message, string? field = null)
        : base(message)
    {
        Fault = fault;
        Field = field;
    }

    /// <summary>The kind of fault.</summary>
    public RecordFault Fault { get; }

    /// <summary>The field at fault, if it is one field.</summary>
    public string? Field { get; }

    /// <summary>The same fault, with the record's place put first.</summary>
    internal RecordException At(string where) => new(Fault, $"{where}: {Message}", Field);

    internal static RecordException NotLearned() =>
        new(RecordFault.NotLearned, "It is not among the learned records, so it cannot be removed.");
}
