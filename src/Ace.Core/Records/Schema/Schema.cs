using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>
/// Where each column of a schema is in a layout (-1 if absent), or why records of that layout cannot be used.
/// </summary>
internal sealed record LayoutBinding(Schema Schema, int[] Positions, RecordFault? Fault, string Message)
{
    public string[] UnknownNames { get; init; } = [];

    /// <summary>The columns whose numbers are taken as they are.</summary>
    public int[] NumberColumns { get; } = Schema.ColumnsThat(holdNumbers: true, Positions);

    public int[] OtherColumns { get; } = Schema.ColumnsThat(holdNumbers: false, Positions);
}

/// <summary>The fields that a model has chosen: the one way from a record to numbers. Immutable.</summary>
internal sealed class Schema
{
    /// <summary>
    /// Keys that hold ids would make fields without end. Any past this many are reported as not judged.
    /// </summary>
    public const int MaxFields = 4096;

    /// <summary>Stands for all the keys that were left out for being too many and too rare.</summary>
    public const string StrayKeysName = "(rare keys)";

    private static readonly Section s_section = new("SCHM", Version: 2);
    private readonly FieldRules _rules;
    private readonly Dictionary<string, int> _arrayLengths;
    private readonly HashSet<string> _knownNames;

    // For a column that judges the numbers in messages, the column of their templates. It has a shorter name, and so
    // comes first in the row.
    private readonly int[] _textColumns;
    private readonly int[] _allColumns;

    public Schema(
        IReadOnlyList<Field> fields,
        FieldRules rules,
        Dictionary<string, int> arrayLengths,
        IReadOnlyList<string> warnings
    )
    {
        _rules = rules;
        _arrayLengths = arrayLengths;
        _knownNames = new(fields.Select(field => field.Name), StringComparer.OrdinalIgnoreCase);
        Fields = [.. fields];
        Warnings = warnings;

        // By name, because a hashtable lists its keys in a different order in every process.
        Columns =
        [
            .. fields
                .Where(field => field.IsUsed)
                .OrderBy(field => field.Name.Length)
                .ThenBy(field => field.Name, StringComparer.OrdinalIgnoreCase),
        ];
        _textColumns = [.. Columns.Select(field => Array.FindIndex(Columns, text => text.Name == field.SourceName))];
        _allColumns = [.. Enumerable.Range(0, Columns.Length)];
    }

    /// <summary>Every field that was considered, in the order first seen.</summary>
    public IReadOnlyList<Field> Fields { get; }

    /// <summary>The fields in use, in the order of an encoded row.</summary>
    public Field[] Columns { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>How the files of the sampled records were read, if it is known: see <see cref="KindHints.Recipe"/>.</summary>
    public string? Recipe { get; init; }

    public bool HasRunningTotals => Array.Exists(Columns, column => column.IsRunningTotal);

    public CultureInfo? Culture => _rules.Notation?.Culture;

    public static Schema Read(ModelReader reader, FieldRules rules)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new(
            reader.List(() => Field.Read(reader), 3 * Schema.MaxFields),
            rules,
            reader.List(() => (reader.Text(), reader.Int())).ToDictionary(StringComparer.OrdinalIgnoreCase),
            []
        )
        {
            Recipe = section.Version < 2 ? null : reader.Optional(reader.Text),
        };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.List(Fields, field => field.Write(writer));
        writer.List(_arrayLengths.OrderBy(array => array.Key, StringComparer.Ordinal), array =>
        {
            writer.Text(array.Key);
            writer.Integer(array.Value);
        });
        writer.Optional(Recipe, writer.Text);
    }

    /// <summary>
    /// The names, kinds and units of the fields in use, with nothing else that was learned from their values.
    /// </summary>
    public Schema Bare() =>
        new(
            [.. Columns.Select(field => field.Bare())],
            _rules,
            _arrayLengths
                .Where(array => _rules.Selection.Includes(array.Key))
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
            []
        );

    /// <summary>The names in a layout that would have been considered had they come in time.</summary>
    public IReadOnlyList<string> Unknown(RecordLayout layout) => Bind(layout).UnknownNames;

    /// <summary>True for a field that its format leaves out, and that the user has not asked for.</summary>
    public bool IsIncidental(string name, KindHints? hints) =>
        !_rules.Selection.HasIncludes && !_rules.Kinds.ContainsKey(name) && hints?.KindOf(name) == FieldKind.Ignore;

    /// <summary>
    /// Fills the row as <see cref="Field.Encode"/> does, and returns the first fault, if any. The row is whole even
    /// then, with whatever could not be read as missing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Encode(LogRecord record, Span<double> row)
    {
        LayoutBinding binding = Bind(record.Layout);
        RecordException? fault = binding.Fault is null ? null : FaultOf(record.Layout);
        ReadOnlySpan<FieldValue> values = record.Values;
        Notation? notation = NotationOf(record);
        Field[] columns = Columns;
        int[] positions = binding.Positions;
        foreach (int column in TryCopyNumbers(binding, values, row) ? binding.OtherColumns : _allColumns)
        {
            int position = positions[column];
            if (columns[column].Measures is { } measures)
            {
                row[column] = position < 0 ? 0 : measures.Excess(TemplateIn(row, column), values[position].Text);
                continue;
            }

            if (position < 0)
            {
                row[column] = columns[column].IsCount ? 0 : double.NaN;
                continue;
            }

            ParseOutcome outcome = columns[column].Encode(values[position], notation, out row[column]);
            if (outcome != ParseOutcome.Valid && columns[column].Lag == 0)
            {
                fault ??= columns[column].Refuse(values[position], outcome);
            }
        }

        return fault;
    }

    /// <summary>Why no record of this layout can be used, if none can.</summary>
    public RecordException? FaultOf(RecordLayout layout) =>
        Bind(layout) is { Fault: { } kind } binding ? new(kind, binding.Message) : null;

    /// <summary>Where each column is in the layout, if all are there and all are plain numbers.</summary>
    public int[]? PositionsOfNumbers(RecordLayout layout) =>
        Bind(layout) is { Fault: null, Positions: var positions }
        && !positions.Contains(-1)
        && Array.TrueForAll(Columns, field => field is { Kind: FieldKind.Number, IsRunningTotal: false })
            ? positions
            : null;

    /// <summary>The record's row, with whatever cannot be read as missing.</summary>
    public double[] EncodeLeniently(LogRecord record)
    {
        double[] row = new double[Columns.Length];
        Encode(record, row);
        return row;
    }

    public FieldValue ValueOf(LogRecord record, int column)
    {
        int position = Bind(record.Layout).Positions[column];
        return position >= 0 ? record[position] : default;
    }

    /// <summary>For a column that judges the numbers in messages, the code of the row's template.</summary>
    public int TemplateIn(ReadOnlySpan<double> row, int column) =>
        _textColumns[column] >= 0 && row[_textColumns[column]] is >= 0 and var code ? (int)code : -1;

    public string LabelOf(LogRecord record, int column) =>
        Columns[column].Label(ValueOf(record, column), NotationOf(record));

    public RecordException NothingToUse()
    {
        if (Fields.Count == 0)
        {
            return new(
                RecordFault.NoUsableFields,
                "The records have no fields to use. Check -Property and -ExcludeProperty."
            );
        }

        IEnumerable<string> reasons = Fields
            .Take(8)
            .Select(field => $"{Wording.Printable(field.Name)} ({field.Reason})");
        return new(RecordFault.NoUsableFields, $"No field can be used: {string.Join("; ", reasons)}.");
    }

    public Notation? NotationOf(LogRecord record) => record.Notation ?? _rules.Notation;

    /// <summary>The columns that are plain numbers and have a position, or all the others.</summary>
    public int[] ColumnsThat(bool holdNumbers, int[] positions) =>
        Array.FindAll(_allColumns, column =>
            holdNumbers == (positions[column] >= 0 && Columns[column] is { Kind: FieldKind.Number, Measures: null })
        );

    /// <summary>The short way for a file's numbers, which come typed. False if one of them is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool TryCopyNumbers(LayoutBinding binding, ReadOnlySpan<FieldValue> values, Span<double> row)
    {
        int[] positions = binding.Positions;
        foreach (int column in binding.NumberColumns)
        {
            ref readonly FieldValue value = ref values[positions[column]];
            if (value.Form != ValueForm.Number)
            {
                return false;
            }

            row[column] = value.Number;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LayoutBinding Bind(RecordLayout layout)
    {
        if (layout.Binding is LayoutBinding known && known.Schema == this)
        {
            return known;
        }

        LayoutBinding binding = NewBinding(layout);
        layout.Binding = binding;
        return binding;
    }

    private LayoutBinding NewBinding(RecordLayout layout)
    {
        int[] positions = [.. Columns.Select(field => PositionOf(field, layout))];
        if (Columns.Length == 0)
        {
            return new(this, positions, RecordFault.NoUsableFields, NothingToUse().Message);
        }

        if (!Columns.Where((field, column) => field.Lag == 0 && positions[column] >= 0).Any())
        {
            string learned = Wording.Names(
                Columns.Where(field => field.Lag == 0).Select(field => field.SourceName).Distinct()
            );
            string own = Wording.Names(layout.Names.Where(name => !Lags.IsLagged(name)));
            string message = $"It has none of the learned fields ({learned}). Its own are: {own}.";
            return new(this, positions, RecordFault.FieldMismatch, message);
        }

        foreach ((string array, int length) in layout.ArrayLengths())
        {
            if (
                _arrayLengths.TryGetValue(array, out int expected)
                && expected != length
                && _rules.Selection.Includes(array)
            )
            {
                string subject = array.Length == 0 ? "It" : $"Field '{Wording.Printable(array)}'";
                string message = $"{subject} has {length} dimensions, but {expected} were learned.";
                return new(this, positions, RecordFault.DimensionMismatch, message);
            }
        }

        if (_knownNames.Contains(StrayKeysName))
        {
            return new(this, positions, null, "");
        }

        return new(this, positions, null, "")
        {
            UnknownNames =
            [
                .. layout.Names.Where(name =>
                    !_knownNames.Contains(name) && _rules.Considers(name) && !Restates(name, layout)
                ),
            ],
        };
    }

    /// <summary>A line with no header is all body.</summary>
    private static int PositionOf(Field field, RecordLayout layout) =>
        layout.PositionOf(field.SourceName) is var position && position < 0 && field.SourceName == LogFields.Body
            ? layout.PositionOf(LogFields.Message)
            : position;

    /// <summary>True for a field that a log's reader makes out of others, which the model may know instead.</summary>
    private bool Restates(string name, RecordLayout layout)
    {
        bool isPartOfMessage =
            layout.HasBodyAndMessage && (_knownNames.Contains(LogFields.Message) || name == LogFields.Message);
        bool isGainedRole = _rules.ReadsAsFormat1 && name is LogFields.Time or LogFields.Level;
        return (isPartOfMessage && LogFields.All.Contains(name)) || isGainedRole;
    }
}
