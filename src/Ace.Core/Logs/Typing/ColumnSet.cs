using Ace.Records;

namespace Ace.Logs;

internal enum ColumnMode
{
    Surveying,

    /// <summary>Only columns whose notation is still in doubt look at their values.</summary>
    SettlingDoubts,
    Reading,

    /// <summary>The record is only being counted.</summary>
    Skipping,
}

/// <summary>
/// The columns of one file, by name. They survey the start of the file, and then read all of it as they decided.
/// </summary>
/// <param name="given">The user's notation, which needs no proof.</param>
internal sealed class ColumnSet(Notation? given)
{
    private readonly Dictionary<string, Column> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _warned = new(StringComparer.OrdinalIgnoreCase);
    private Column? _overflow;

    public ColumnMode Mode { get; set; }

    /// <summary>For a column whose own values prove nothing: what the rest of the file proves.</summary>
    public Notation Notation { get; private set; } = given ?? Notation.Unknown;

    /// <summary>Semicolons between cells suggest a country in which 1.500 is fifteen hundred.</summary>
    public bool MayGroupWithPoints { get; set; }

    public Notation? GivenNotation => given;

    /// <inheritdoc cref="LogOptions.FixedFields"/>
    public IReadOnlyDictionary<string, Field>? FixedFields { get; init; }

    /// <inheritdoc cref="LogOptions.TimeZone"/>
    public TimeZoneInfo? TimeZone { get; init; }

    public Action<string> OnWarning { get; set; } = _ => { };

    /// <summary>In a copy, hears of each column and its warning in place of <see cref="OnWarning"/>.</summary>
    private Action<string, string>? OnWarningOfCopy { get; init; }

    public bool IsInDoubt => given is null && _columns.Values.Any(column => column.Survey.IsInDoubt);

    public Column this[string name] => _columns.TryGetValue(name, out Column? column) ? column : Add(name);

    public void WarnOnce(string column, string warning)
    {
        if (!_warned.Add(column))
        {
            return;
        }

        if (OnWarningOfCopy is null)
        {
            OnWarning(warning);
        }
        else
        {
            OnWarningOfCopy(column, warning);
        }
    }

    /// <summary>Columns that read as these have decided, for another thread.</summary>
    /// <param name="onWarning">Hears of each column that has a warning, and of the warning.</param>
    public ColumnSet Copy(Action<string, string> onWarning)
    {
        ColumnSet copy = new(given)
        {
            Mode = ColumnMode.Reading,
            Notation = Notation,
            MayGroupWithPoints = MayGroupWithPoints,
            FixedFields = FixedFields,
            TimeZone = TimeZone,
            OnWarningOfCopy = onWarning,
        };
        foreach ((string name, Column column) in _columns)
        {
            copy._columns[name] = column.CopyFor(copy);
        }

        return copy;
    }

    public void Decide()
    {
        Notation = given ?? ProvedBy([.. _columns.Values], Notation.Unknown);
        foreach (Column column in _columns.Values)
        {
            column.Decide(given ?? ProvedBy([column], Notation));
        }

        Mode = ColumnMode.Reading;
    }

    private Column Add(string name)
    {
        Field? field = FixedFields?.GetValueOrDefault(name);
        if (field is null && _columns.Count >= LogLimits.Columns)
        {
            return _overflow ??= new("(others)", this);
        }

        Column column = new(name, this);
        if (field is not null)
        {
            column.Follow(field);
        }

        _columns[name] = column;
        return column;
    }

    private static Notation ProvedBy(Column[] columns, Notation otherwise)
    {
        ColumnSurvey[] numbers = [.. columns.Where(column => column.HoldsQuantities).Select(column => column.Survey)];
        ColumnSurvey[] times =
        [
            .. columns.Select(column => column.Survey).Where(survey => survey.Type == ColumnType.Time),
        ];
        DecimalMark mark = (numbers.Any(survey => survey.ProvesPoint), numbers.Any(survey => survey.ProvesComma)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            (false, false) => otherwise.Mark,
            _ => DecimalMark.Unknown,
        };
        bool provesDayFirst = times.Any(survey => survey.ProvesDayFirst);
        bool provesMonthFirst = times.Any(survey => survey.ProvesMonthFirst);
        DateOrder order = (provesDayFirst, provesMonthFirst) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            (false, false) => otherwise.Order,
            _ => DateOrder.Unknown,
        };
        return new(mark, order);
    }
}
