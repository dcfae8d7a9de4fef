namespace Ace.Records;

/// <summary>
/// How a sampled number moves from one record of a group to the next, which shows whether it is a counter.
/// </summary>
internal sealed class Climb
{
    private const int MinRisesIfNamed = 3;

    // A sorted measurement leaps this many times as fast in its outer thirty-second as further in.
    private const double SortedLeap = 2.5;
    private const double SortedSpread = 30;

    private readonly List<double> _steps;
    private readonly List<double> _paces;
    private readonly int _groups;
    private readonly int _rises;
    private readonly int _falls;
    private readonly bool _hasNegatives;

    public Climb(List<double> numbers, List<SamplePlace> places)
    {
        _steps = new(numbers.Count);
        _paces = new(numbers.Count);

        // The last of each group that was left. Most inputs have one group, and then this stays empty.
        Dictionary<ulong, int> lastInGroup = [];
        for (int i = 0; i < numbers.Count; i++)
        {
            int last = i - 1;
            if (i > 0 && places[i].Group != places[last].Group)
            {
                lastInGroup[places[last].Group] = last;
                last = lastInGroup.TryGetValue(places[i].Group, out int earlier) ? earlier : -1;
            }

            if (last < 0)
            {
                _groups++;
            }
            else
            {
                double step = numbers[i] - numbers[last];
                _steps.Add(step);
                _rises += step > 0 ? 1 : 0;
                _falls += step < 0 ? 1 : 0;
            }

            _hasNegatives |= numbers[i] < 0;
            if (i > 0 && numbers[i] >= numbers[i - 1])
            {
                _paces.Add((numbers[i] - numbers[i - 1]) / (places[i].Position - places[i - 1].Position));
            }
        }
    }

    /// <summary>The share of the steps that are all of one size, as a row number's are.</summary>
    public double Evenness
    {
        get
        {
            double usual = _paces.Order().ElementAtOrDefault(_paces.Count / 2);
            return usual > 0 ? _paces.Average(pace => Math.Abs(pace - usual) <= 1e-6 * usual ? 1 : 0) : 0;
        }
    }

    /// <summary>True for a number that only rises or stands still, apart from a reset now and then.</summary>
    /// <param name="isNamedSo">Its name suggests a counter, so less proof is needed.</param>
    public bool IsCounter(bool isNamedSo)
    {
        int minRises = isNamedSo ? MinRisesIfNamed : FieldClues.MinValues - 1;
        int maxResets = _groups + (isNamedSo ? _rises / 100 : _steps.Count / 500);
        if (_hasNegatives || _rises < minRises || _falls > maxResets || _falls * FieldClues.MinValues > _rises)
        {
            return false;
        }

        if (isNamedSo)
        {
            return true;
        }

        bool looksSorted = IsStaircase() || (_falls == 0 && (LeapsAtAnEnd() || SpreadsOut()));
        return !looksSorted;
    }

    /// <summary>Rare rises at even distances are an hour of the day, or a few sorted values.</summary>
    private bool IsStaircase()
    {
        int[] rises = [.. Enumerable.Range(0, _steps.Count).Where(place => _steps[place] > 0)];
        double[] distances = [.. rises.Zip(rises.Skip(1), (earlier, later) => (double)later - earlier)];
        double mean = distances.Average();
        return mean >= 8 && distances.Average(distance => Math.Abs(distance - mean)) < mean / 3;
    }

    /// <summary>Sorted sizes lie ever further apart, by far more than a day's traffic varies.</summary>
    private bool SpreadsOut()
    {
        double[] quarters =
        [
            .. _steps.Chunk((_steps.Count + 3) / 4).Select(steps => steps.Order().ElementAt(steps.Length / 2)),
        ];
        return quarters[0] > 0 && quarters[^1] > SortedSpread * quarters[0] && quarters.SequenceEqual(quarters.Order());
    }

    private bool LeapsAtAnEnd() => LeapsAtFirst([.. _steps]) || LeapsAtFirst([.. Enumerable.Reverse(_steps)]);

    private static bool LeapsAtFirst(double[] steps)
    {
        int outer = Math.Max(3, steps.Length / 32);
        if (steps.Length < 8 * outer)
        {
            return false;
        }

        // One large step is an incident, and no sign of sorting.
        double outerPace = steps[..outer].Order().SkipLast(1).Average();
        double innerPace = steps[outer..(4 * outer)].Average();
        double middlePace = steps[outer..^outer].Average();
        return outerPace > SortedLeap * Math.Max(innerPace, middlePace);
    }
}
