using System.Management.Automation;
using Ace.Common;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Similarity;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Finds strings, records, files or sketches that are nearly the same.</summary>
[Cmdlet(VerbsCommon.Find, "NearDuplicate", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(NearDuplicatePair), typeof(NearDuplicateGroup))]
public sealed class FindNearDuplicateCommand : SetCommand
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _inputs = [];
    private readonly List<ulong[]> _files = [];
    private SketchOptions _options = null!;
    private ObjectReader _reader = null!;

    [Parameter]
    [ValidateRange(0.05, 1.0)]
    public double? Threshold { get; set; }

    [Parameter]
    public SwitchParameter Group { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    [ValidateSet("File", "Record")]
    public string? Per { get; set; }

    private ParallelOptions Parallel => new() { CancellationToken = Cancellation };

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _options = this.CheckSettings(TextOptions.Validated);
        _reader = NewReader();
    }

    protected override void EndProcessing()
    {
        if (ReadsFiles)
        {
            ReadPaths();
        }

        (Corpus corpus, double threshold) = this.CheckSettings(() =>
            _files.Count > 0 && _records.Count > 0
                ? throw new ArgumentException("The input mixes files with other things. Compare each kind by itself.")
            : _records.Exists(record => RecordSets.SketchIn(record, Selection) is not null) ? OfSketches()
            : OfSets()
        );
        if (_inputs.Count - corpus.Copies.Sum(copies => copies.Count) is > 0 and var empty)
        {
            (empty == _inputs.Count ? (Action<string>)WriteWarning : WriteVerbose)(
                $"{Wording.Count(empty)} of {Wording.Count(_inputs.Count)} inputs are empty, and were left out. Check -Property if that is a surprise."
            );
        }

        NearDuplicates search = new(corpus, threshold, share => Reporter.OnWork("Comparing", share));
        IEnumerable<object> results = Group
            ? search.Groups().Select(group => new NearDuplicateGroup(group, InputAt, corpus.IsExact))
            : this.CheckSettings(search.Pairs).Select(pair => new NearDuplicatePair(pair, InputAt, corpus.IsExact));
        Reporter.Finish();
        WriteObject(results, enumerateCollection: true);
    }

    private protected override void Take(PSObject? piped, long index)
    {
        _inputs.Add(piped);
        if (FileBehind(piped) is { } path)
        {
            _files.Add(Directory.Exists(path) ? [] : ReadText(path, _options) ?? []);
            return;
        }

        _records.Add(_reader.Read(piped).Copy());
        _records[^1].Index = index;
    }

    // One file has nothing to be compared with but itself.
    private void ReadPaths()
    {
        bool isOneFile =
            ParameterSetName == LiteralPathSet
                ? LiteralPath.Length == 1
                : Path is [var only] && !WildcardPattern.ContainsWildcardCharacters(only);
        if (Per is null ? isOneFile || NamesRecords : Per.Equals("Record", StringComparison.OrdinalIgnoreCase))
        {
            _records.AddRange(ReadFiles(ResolveFiles(), Culture).Select(record => record.Copy()));
            _inputs.AddRange(new PSObject?[_records.Count]);
            return;
        }

        foreach (string path in ResolveFiles())
        {
            _inputs.Add(PSObject.AsPSObject(new FileInfo(path)));
            _files.Add(ReadText(path, _options) ?? []);
        }
    }

    private (Corpus, double) OfSets()
    {
        (ulong[][] sets, string[] fields) =
            _files.Count > 0
                ? ([.. _files], ["the files' text"])
                : RecordSets.Of([.. _records], Selection, _options, Parallel);
        WriteVerbose($"Comparing by: {Wording.Names(fields)}");
        double threshold = Threshold ?? SketchOptions.DefaultThreshold;
        return (Corpus.OfSets(sets, threshold, Seed, Parallel), threshold);
    }

    private (Corpus, double) OfSketches()
    {
        OddSketch?[] sketches = [.. _records.Select(SketchOf)];
        OddSketch[] whole = [.. sketches.OfType<OddSketch>()];
        Array.ForEach(whole, sketch => whole[0].Shape.Require(sketch.Shape));
        double threshold = Threshold ?? whole.FirstOrDefault()?.Threshold ?? SketchOptions.DefaultThreshold;
        if (
            whole.MaxBy(sketch => sketch.ItemCount) is { ItemCount: > 0 } largest
            && new Estimator(largest.Shape) is var estimator
            && estimator.Similarity(estimator.Saturation, largest.ItemCount, largest.ItemCount) is var floor
            && floor > threshold
        )
        {
            WriteWarning(
                $"These sketches cannot measure similarities below about {Wording.Number(Math.Round(floor, 3))}, so such pairs are missed. Make them with a lower -Threshold or, in Direct mode, more -Bits."
            );
        }

        return (Corpus.OfSketches(sketches), threshold);
    }

    private OddSketch? SketchOf(LogRecord record, int place)
    {
        try
        {
            return OddSketch.Parse(
                RecordSets.SketchIn(record, Selection)
                    ?? throw new ModelException(ModelFault.NotAModel, "It has no sketch, as the other inputs do.")
            );
        }
        catch (ModelException fault)
        {
            WriteError(
                Errors.Refused(fault, record.Path is null ? $"Record {place}" : Errors.Place(record.Path, record.Line))
            );
            return null;
        }
    }

    private PSObject? InputAt(int place) =>
        _inputs[place] ??= _files.Count == 0 ? RecordObjects.Behind(_records[place], null) : null;
}
