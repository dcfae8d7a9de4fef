namespace Ace.Logs;

/// <summary>What tells how to read a date such as 03/02/26.</summary>
internal enum OrderBasis
{
    /// <summary>The guide's order is only the default.</summary>
    Nothing,

    /// <summary>The file starts with dates of another kind, so the stamp before tells.</summary>
    StampBefore,

    /// <summary>The guide's order was given, or worked out from the file.</summary>
    Guide,
}

/// <summary>What a file as a whole says about the dates that its stamps leave open.</summary>
/// <param name="Written">When it was last written, which dates stamps that have no year.</param>
internal sealed record DateGuide(DateTimeOffset Written)
{
    public PartOrder Order { get; init; }

    public OrderBasis Basis { get; init; }

    /// <summary>The day of the first stamp, for stamps that have only a time of day.</summary>
    public DateTime FirstDay { get; init; } = Written.UtcDateTime.Date;

    /// <summary>The warning to give, if one of these is a guess.</summary>
    public string? Doubt { get; init; }

    /// <summary>No stamp may change how another's date is read: see <c>LogOptions.FixedFields</c>.</summary>
    public bool IsFixed { get; init; }
}
