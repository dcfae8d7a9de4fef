using System.Management.Automation;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Commands;

/// <summary>Sketches the piped items as one set, or each text, or each file.</summary>
[Cmdlet(VerbsCommon.Get, "OddSketch", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(OddSketch))]
public sealed class GetOddSketchCommand : SetCommand
{
    private const string TextSet = "Text";

    private SketchOptions _options = null!;
    private ObjectReader _reader = null!;
    private ItemSet _set = null!;
    private ItemWeights? _weights;
    private bool _hasItems;
    private bool _hasFiles;

    [Parameter(Mandatory = true, ParameterSetName = TextSet)]
    [AllowEmptyString]
    public string[] Text { get; set; } = [];

    [Parameter]
    public SketchMode Mode { get; set; }

    [Parameter]
    public int Bits { get; set; } = SketchOptions.DefaultBits;

    [Parameter]
    public double Threshold { get; set; } = SketchOptions.DefaultThreshold;

    [Parameter(ParameterSetName = ObjectSet)]
    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [ValidateNotNull]
    public object? Weight { get; set; }

    [Parameter]
    public string? Name { get; set; }

    private bool IsShingled => ShingleSize is not null || ShingleUnit is not null;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _options = this.CheckSettings((TextOptions with { Mode = Mode, Bits = Bits, Threshold = Threshold }).Validated);
        _weights = this.CheckSettings(ToWeights);
        _reader = NewReader(_weights?.Property is { } name ? [name] : []);
        _set = new(_options);
    }

    protected override void EndProcessing()
    {
        foreach (string text in Text)
        {
            WriteObject(OddSketch.OfText(text, _options).Named(Name));
        }

        if (ReadsFiles)
        {
            ResolveFiles().ForEach(SketchFile);
        }

        if (ParameterSetName == ObjectSet && (_hasItems || !_hasFiles))
        {
            WriteItems(Name);
        }

        Reporter.Finish();
    }

    private protected override void Take(PSObject? piped, long index)
    {
        if (FileBehind(piped) is { } path)
        {
            _hasFiles = true;
            if (!Directory.Exists(path))
            {
                ResolveFiles([path], areLiteral: true).ForEach(SketchFile);
            }

            return;
        }

        _hasItems = true;
        LogRecord record = _reader.Read(piped);
        record.Index = index;
        AddItems(record, piped);
    }

    private ItemWeights? ToWeights()
    {
        if (Weight is null)
        {
            return null;
        }

        if (IsShingled)
        {
            throw new ArgumentException("-Weight is for items, and not for shingles of text.");
        }

        return new(Weight, _options, Notation);
    }

    private void SketchFile(string path)
    {
        foreach (LogEntry entry in EntriesOf(path))
        {
            SketchEntry(entry);
        }
    }

    private void SketchEntry(LogEntry entry)
    {
        if (NamesRecords || _weights is not null)
        {
            SketchRecords(entry);
            return;
        }

        // "How many differ?" is asked of lists, which have an item on each line.
        SketchOptions options = _options;
        if (ShingleUnit is null && Mode == SketchMode.Direct)
        {
            options = options with { ShingleUnit = Similarity.ShingleUnit.Line };
        }

        if (ReadText(entry, options) is { } set)
        {
            WriteObject(OddSketch.Of(set, SketchShape.Of(options, isText: true)).Named(Name ?? entry.Path));
        }
    }

    private void SketchRecords(LogEntry entry)
    {
        long failures = Reporter.FailedFiles;
        foreach (LogRecord record in EntryReader.Records(entry, OptionsWith(Culture), Reporter))
        {
            AddItems(record, null);
        }

        WriteItems(Name ?? entry.Path, isWhole: Reporter.FailedFiles == failures);
    }

    private void AddItems(LogRecord record, PSObject? piped)
    {
        try
        {
            foreach (string item in RecordSets.ItemsOf(record, HoldsItems))
            {
                AddItem(item, record);
            }
        }
        catch (RecordException fault)
        {
            WriteFault(fault, record, piped);
        }
    }

    private bool HoldsItems(string fieldName) =>
        Selection.Includes(fieldName) && !fieldName.Equals(_weights?.Property, StringComparison.OrdinalIgnoreCase);

    private void AddItem(string item, LogRecord record)
    {
        _weights?.Add(item, record);
        _set.Add(_weights is null && !IsShingled ? item : "");
        if (IsShingled)
        {
            foreach (string line in item.Split('\n'))
            {
                _set.AddLine(line);
            }
        }
    }

    private void WriteItems(string? name, bool isWhole = true)
    {
        OddSketch sketch = this.CheckSettings(() =>
            _weights?.TakeSketch(Cancellation)
            ?? OddSketch.Of(_set.EndText().Take(), SketchShape.Of(_options, IsShingled))
        );
        if (sketch.ItemCount == 0 && isWhole && (_hasItems || ReadsFiles) && !Selection.IsAll)
        {
            WriteWarning("The set is empty. Check -Property and -ExcludeProperty.");
        }

        if (isWhole)
        {
            WriteObject(sketch.Named(name));
        }
    }
}
