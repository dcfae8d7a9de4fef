namespace Ace.Records;

/// <summary>How a field's values are compared.</summary>
public enum FieldKind
{
    /// <summary>By size.</summary>
    Number,

    /// <summary>By length of time. A plain number counts as seconds.</summary>
    Duration,

    /// <summary>As equal or different, ignoring letter case.</summary>
    Category,

    /// <summary>By template: the words, with numbers, ids and addresses masked.</summary>
    Text,

    /// <summary>A timestamp. Left out when inferred; when asked for, it is used as both hour and weekday.</summary>
    Time,

    /// <summary>A timestamp, by its hour of the day.</summary>
    Hour,

    /// <summary>A timestamp, by its day of the week.</summary>
    Weekday,

    /// <summary>Left out.</summary>
    Ignore,

    /// <summary>A URL, compared by the template of its path.</summary>
    Url,
}
