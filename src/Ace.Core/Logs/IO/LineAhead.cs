namespace Ace.Logs;

/// <summary>What a look ahead has found.</summary>
internal enum LineAhead
{
    Whole,

    /// <summary>The text ends here, or the line is still being written.</summary>
    NoneYet,

    /// <summary>Something that is no ordinary line, and ends the record before it.</summary>
    Obstacle,
}
