namespace Ace.Log;

/// <summary>Any record from a log. Its name chooses a view that is safe to print.</summary>
public abstract class Record
{
    private protected Record() { }
}

/// <summary>A record of a text log. An object of a class takes a fraction of the time to make that a custom one does.</summary>
public sealed class Text : Record
{
    internal Text() { }

    /// <summary>A <see cref="DateTime"/> in UTC, or null. It stays boxed, since its offset is kept beside the box.</summary>
    public object? Time { get; set; }

    /// <summary>Trace, Debug, Information, Warning, Error or Critical, or null.</summary>
    public string? Level { get; set; }

    /// <summary>The logger, component or program.</summary>
    public string? Source { get; set; }

    /// <summary>The text after the header, with its continuation lines.</summary>
    public string? Body { get; set; }

    /// <summary>The record's whole text.</summary>
    public string? Message { get; set; }

    /// <summary>The record's whole text.</summary>
    public override string ToString() => Message ?? "";
}
