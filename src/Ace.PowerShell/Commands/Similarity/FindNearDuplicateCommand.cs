using System.Management.Automation;
using Ace.Common;
using Ace.Logs;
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
    private readonly RecordBuffer _buffer = new();
    private readonly List<(PSObject? Input, ulong[] Shingles)> _files = [];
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

        (Corpus corpus, double threshold) = this.CheckSettings(ToCorpus);
        ReportEmptyInputs(corpus);

        NearDuplicates search = new(corpus, threshold, share => Reporter.OnWork("Comparing", share));
        IEnumerable<object> results = Group
            ? search.Groups().Select(group => new NearDuplicateGroup(group, InputAt, corpus.IsExact))
            : this.CheckSettings(search.Pairs).Select(pair => new NearDuplicatePair(pair, InputAt, corpus.IsExact));
        Reporter.Finish();
        WriteObject(results, enumerateCollection: true);
    }

    private protected override void Take(PSObject? piped, long index)
    {
        if (FileBehind(piped) is not { } path)
        {
            _buffer.Add(_reader.Read(piped), piped, index);
        }
        else if (Directory.Exists(path))
        {
            _files.Add((piped, []));
        }
        else
        {
            AddFile(path, piped);
        }
    }

    private bool ComparesRecords(List<string> files)
    {
        if (Per is not null)
        {
            return Per.Equals("Record", StringComparison.OrdinalIgnoreCase);
        }

        // One file has nothing to be compared with but itself.
        bool isLiteral = ParameterSetName == LiteralPathSet;
        bool isOneFile =
            (isLiteral ? LiteralPath : Path) is [var only]
            && (isLiteral || !WildcardPattern.ContainsWildcardCharacters(only))
            && FolderAt(only, isLiteral) is null
            && !files.Exists(IsArchive);
        return isOneFile || NamesRecords;
    }

    private bool IsArchive(string path) => OpenedContent.KindOf(path, Encoding, Cancellation) == ContentKind.Archive;

    /// <summary>Adds a file, or each member of an archive. A file that gives nothing still takes up its index.</summary>
    private void AddFile(string path, PSObject? input)
    {
        int countBefore = _files.Count;
        foreach (LogEntry entry in EntriesOf(path))
        {
            _files.Add((entry.IsMember ? PSObject.AsPSObject(entry.Path) : input, ReadText(entry, _options) ?? []));
        }

        if (_files.Count == countBefore)
        {
            _files.Add((input, []));
        }
    }

    private void ReadPaths()
    {
        List<string> files = ResolveFiles();
        if (ComparesRecords(files))
        {
            foreach (LogRecord record in ReadFiles(files, Culture))
            {
                _buffer.Add(record, null, record.Index);
            }

            return;
        }

        foreach (string path in files)
        {
            AddFile(path, PSObject.AsPSObject(new FileInfo(path)));
        }
    }

    private (Corpus Corpus, double Threshold) ToCorpus()
    {
        if (_files.Count > 0 && _buffer.Count > 0)
        {
            throw new ArgumentException("The input mixes files with other things. Compare each kind by itself.");
        }

        bool hasSketches = _buffer.Records.Any(record => RecordSets.SketchIn(record, Selection) is not null);
        return hasSketches ? OfSketches() : OfSets();
    }

    private void ReportEmptyInputs(Corpus corpus)
    {
        int inputCount = _files.Count + _buffer.Count;
        int emptyCount = inputCount - corpus.Copies.Sum(copies => copies.Count);
        if (emptyCount > 0)
        {
            Action<string> report = emptyCount == inputCount ? WriteWarning : WriteVerbose;
            report(
                $"{Wording.Count(emptyCount)} of {Wording.Count(inputCount)} inputs are empty, "
                    + "and were left out. Check -Property if that is a surprise."
            );
        }
    }

    private (Corpus Corpus, double Threshold) OfSets()
    {
        (ulong[][] sets, string[] fields) =
            _files.Count > 0
                ? ([.. _files.Select(file => file.Shingles)], ["the files' text"])
                : RecordSets.Of([.. _buffer.Records], Selection, _options, Parallel);
        WriteVerbose($"Comparing by: {Wording.Names(fields)}");
        double threshold = Threshold ?? SketchOptions.DefaultThreshold;
        return (Corpus.OfSets(sets, threshold, Seed, Parallel), threshold);
    }

    private (Corpus Corpus, double Threshold) OfSketches()
    {
        OddSketch?[] sketches = [.. _buffer.Records.Select(SketchOf)];
        OddSketch[] usable = [.. sketches.OfType<OddSketch>()];
        foreach (OddSketch sketch in usable)
        {
            usable[0].Shape.Require(sketch.Shape);
        }

        double threshold = Threshold ?? usable.FirstOrDefault()?.Threshold ?? SketchOptions.DefaultThreshold;
        if (usable.MaxBy(sketch => sketch.ItemCount) is { ItemCount: > 0 } largest)
        {
            WarnIfTooCoarse(largest, threshold);
        }

        return (Corpus.OfSketches(sketches), threshold);
    }

    private void WarnIfTooCoarse(OddSketch largest, double threshold)
    {
        Estimator estimator = new(largest.Shape);
        double floor = estimator.Similarity(estimator.Saturation, largest.ItemCount, largest.ItemCount);
        if (floor > threshold)
        {
            WriteWarning(
                "These sketches cannot measure similarities below about "
                    + $"{Wording.Number(Math.Round(floor, 3))}, so such pairs are missed. "
                    + "Make them with a lower -Threshold or, in Direct mode, more -Bits."
            );
        }
    }

    private OddSketch? SketchOf(LogRecord record, int place)
    {
        try
        {
            string text = RecordSets.SketchIn(record, Selection)
                ?? throw new ModelException(ModelFault.NotAModel, "It has no sketch, as the other inputs do.");
            return OddSketch.Parse(text);
        }
        catch (ModelException fault)
        {
            string where = record.Path is null ? $"Record {place}" : Errors.Place(record.Path, record.Line);
            WriteError(Errors.Refused(fault, where));
            return null;
        }
    }

    private PSObject? InputAt(int place) => _files.Count > 0 ? _files[place].Input : _buffer.ObjectAt(place);
}
