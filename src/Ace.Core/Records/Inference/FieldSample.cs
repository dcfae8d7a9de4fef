namespace Ace.Records;

/// <summary>One field's values in a sample of records, in input order, without the missing ones.</summary>
/// <param name="name">The field's name.</param>
/// <param name="expected">About how many values there will be.</param>
/// <param name="origins">For each record of the sample. All fields share them.</param>
internal sealed class FieldSample(string name, int expected, ValueOrigin[] origins)
{
    private readonly List<FieldValue> _values = new(expected);
    private readonly List<int> _recordNumbers = new(expected);
    private readonly HashSet<Notation> _fileNotations = [];
    private int _records;
    private int _unreadable;
    private string? _unreadableReason;
    private Notation? _lastFileNotation;

    public string Name => name;

    /// <summary>The records that have the field, with or without a value.</summary>
    public int RecordCount => _records;

    public List<FieldValue> Values => _values;

    /// <summary>Why the source would not read this field, if that held for many of its records.</summary>
    public string? UnreadableReason => 4 * _unreadable >= _records ? _unreadableReason : null;

    /// <summary>What the format of the first record to have this field says about it.</summary>
    public KindHints? Hints { get; init; }

    /// <inheritdoc cref="Field.ReadsAsFormat1"/>
    public bool ReadsAsFormat1 { get; init; }

    /// <summary>Set if the model takes this field's text from another.</summary>
    public string? WhyLeftOut { get; set; }

    /// <inheritdoc cref="FieldRules.TemplateUse"/>
    public TemplateUse? TemplateUse { get; init; }

    /// <summary>Its templates, learned once however many kinds are tried.</summary>
    public TextTemplates Templates => field ??= TemplateChoice.Learn(name, [.. Texts], TemplateUse);

    public List<string> Texts => field ??= _values.ConvertAll(value => value.ToString());

    /// <summary>What the field's own values prove. An address or a version is no number, and proves nothing.</summary>
    public Notation OwnNotation =>
        field ??= FieldClues.IsNamedLikeVersion(name) ? Notation.Unknown : Notation.Agreed(NotationsProved());

    /// <summary>What the other fields prove, for whatever this one leaves open.</summary>
    public Notation SharedNotation { get; set; } = Notation.Unknown;

    public Notation Notation => field ??= OwnNotation.Or(Notation.Agreed(_fileNotations)).Or(SharedNotation);

    public void Add(FieldValue value, int recordNumber)
    {
        _records++;
        if (value.WhyUnreadable is { } reason)
        {
            _unreadableReason = reason;
            _unreadable++;
        }
        else if (!value.IsMissing)
        {
            _values.Add(value);
            _recordNumbers.Add(recordNumber);
            Notation? fileNotation = origins[recordNumber].FileNotation;
            if (fileNotation is not null && !ReferenceEquals(fileNotation, _lastFileNotation))
            {
                _lastFileNotation = fileNotation;
                _fileNotations.Add(fileNotation);
            }
        }
    }

    /// <summary>Reads every value as this kind, or gives null unless nine in ten are of it.</summary>
    public ParsedSample? ReadAs(FieldKind kind, NumberSpelling? spelling = null)
    {
        Field reader = new(name, kind, "")
        {
            Notation = Notation,
            Spelling = spelling,
            ReadsAsFormat1 = ReadsAsFormat1,
        };
        ParsedSample parsed = new(_values.Count);
        int failures = 0;
        for (int i = 0; i < _values.Count; i++)
        {
            ValueOrigin origin = origins[_recordNumbers[i]];
            switch (reader.Encode(_values[i], origin.Notation, out double number))
            {
                case ParseOutcome.Valid when !double.IsNaN(number):
                    parsed.Numbers.Add(number);
                    parsed.Places.Add(origin.Place);
                    break;
                case ParseOutcome.Ambiguous:
                    parsed.Ambiguous ??= _values[i].ToString();
                    break;
                case ParseOutcome.Invalid:
                    failures++;
                    if (failures > _values.Count / 10)
                    {
                        return null;
                    }

                    break;
            }
        }

        return parsed.Numbers.Count > 0 || parsed.Ambiguous is not null ? parsed : null;
    }

    /// <summary>True if nine in ten values pass.</summary>
    public bool Mostly(Func<FieldValue, bool> test)
    {
        int failures = 0;
        foreach (FieldValue value in _values)
        {
            failures += test(value) ? 0 : 1;
            if (failures > _values.Count / 10)
            {
                return false;
            }
        }

        return true;
    }

    private IEnumerable<Notation> NotationsProved()
    {
        foreach (FieldValue value in _values)
        {
            if (value.Form != ValueForm.Text)
            {
                continue;
            }

            DecimalMark mark = NumberParser.MarkProvedBy(value.Text);
            DateOrder order = mark == DecimalMark.Unknown ? TimeParser.OrderProvedBy(value.Text) : DateOrder.Unknown;
            if (mark != DecimalMark.Unknown || order != DateOrder.Unknown)
            {
                yield return new(mark, order);
            }
        }
    }
}

/// <summary>What the values of one sampled record have in common.</summary>
internal readonly record struct ValueOrigin(Notation? Notation, Notation? FileNotation, SamplePlace Place);

/// <summary>The numbers in a <see cref="FieldSample"/>, and the first value that had two readings.</summary>
internal sealed class ParsedSample(int most)
{
    public List<double> Numbers { get; } = new(most);

    public List<SamplePlace> Places { get; } = new(most);

    public string? Ambiguous { get; set; }
}
