using Ace.Records;

namespace Ace.Logs;

/// <summary>How to read one file of a format.</summary>
/// <param name="NewParser">Makes the parser for one pass over it.</param>
/// <param name="Notation">How the format writes numbers and dates, where that is fixed.</param>
internal sealed record ReadingPlan(Func<ParserInput, LogParser> NewParser, Notation? Notation = null)
{
    /// <summary>The format's times are in UTC without saying so, whatever zone the user gives.</summary>
    public bool IsInUtc { get; init; }

    public ColumnSet NewColumns(LogOptions options) =>
        new(Notation ?? Notation.Of(options.Culture))
        {
            FixedFields = options.FixedFields,
            TimeZone = IsInUtc ? null : options.TimeZone,
        };
}

/// <summary>
/// All there is to know about a log format. To add one, write its parser with a definition, and list that in
/// <c>LogFormats</c>. The four ways to recognise it are asked of every format in turn, the surest first.
/// </summary>
/// <param name="Name">As it appears in messages and in its records' type name.</param>
/// <param name="Plan">Works out how to read a file.</param>
internal sealed record FormatDefinition(string Name, Func<FileHead, ReadingPlan> Plan)
{
    /// <summary>The file has a header that only this format has.</summary>
    public Func<FileHead, bool>? ByHeader { get; init; }

    /// <summary>The file starts as this format does.</summary>
    public Func<FileHead, bool>? ByStart { get; init; }

    public Func<FileHead, bool>? ByMostLines { get; init; }

    /// <summary>No other format fits, and the file's name or shape suggests this one.</summary>
    public Func<FileHead, bool>? AsLastResort { get; init; }

    /// <summary>The kind of a field, given its name in capitals, or null to infer it.</summary>
    public Func<string, FieldKind?>? KindOf { get; init; }

    /// <inheritdoc cref="TextCursor.KeepsLoneReturns"/>
    public bool KeepsLoneReturns { get; init; }

    /// <summary>The fields in which the format has its time, if that is not called <c>Time</c>.</summary>
    public IReadOnlyList<string> TimeFields { get; init; } = [];

    /// <summary>The fields in which the format has its level, if that is not called <c>Level</c>.</summary>
    public IReadOnlyList<string> LevelFields { get; init; } = [];

    /// <inheritdoc cref="KindHints.Recipe"/>
    public string? Recipe { get; init; }

    /// <inheritdoc cref="KindHints.Base"/>
    public string? Base { get; init; }

    public KindHints? NewHints() =>
        KindOf is null ? null : new(Name, name => KindOf(name.ToUpperInvariant())) { Recipe = Recipe, Base = Base };

    /// <summary>This format, with another parser around its own.</summary>
    public FormatDefinition Around(Func<ParserInput, LogParser, LogParser> wrap) =>
        this with
        {
            Plan = head =>
            {
                ReadingPlan plan = Plan(head);
                return plan with { NewParser = input => wrap(input, plan.NewParser(input)) };
            },
        };
}
