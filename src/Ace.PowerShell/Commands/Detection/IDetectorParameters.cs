using System.Collections;
using System.Globalization;
using System.Management.Automation;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>The parameters of every command that makes a detector.</summary>
internal interface IDetectorParameters
{
    IDictionary? FieldKind { get; }

    HashFamily HashFamily { get; }

    int? Bits { get; }

    int? Tables { get; }

    double FalseAlarmRate { get; }

    long Seed { get; }

    HalfLife? HalfLife { get; }

    int? Window { get; }

    string? TimeProperty { get; }

    string[] GroupBy { get; }

    int MaxGroups { get; }

    int Shingle { get; }

    Detector? Like { get; }

    string[] Property { get; }

    string[] ExcludeProperty { get; }

    CultureInfo? Culture { get; }

    InvocationInfo MyInvocation { get; }

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    Detector NewDetector()
    {
        DetectorOptions options = ToOptions();
        return Like?.CreateTwin() ?? new(options);
    }

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    DetectorOptions ToOptions()
    {
        DetectorOptions options = Like is null
            ? Given()
            : AgreeWith(Like.Options, "A twin takes every setting from -Like", "Leave them out.");
        options.Validate();
        return options;
    }

    /// <summary>
    /// Gives the settled options, unless a parameter contradicts them: it would be ignored without a word.
    /// </summary>
    /// <exception cref="ArgumentException">One does.</exception>
    DetectorOptions AgreeWith(DetectorOptions settled, string why, string advice)
    {
        if (ModelException.Differences(Bound(settled), Bound(Given())) is { } differences)
        {
            throw new ArgumentException($"{why}, and those given here differ: {differences}. {advice}");
        }

        return settled;

        IEnumerable<(string, string)> Bound(DetectorOptions options) =>
            options.Settings.Where(setting => MyInvocation.BoundParameters.ContainsKey(setting.Name));
    }

    private Dictionary<string, FieldKind> GivenKinds()
    {
        Dictionary<string, FieldKind> kinds = new(StringComparer.OrdinalIgnoreCase);
        if (FieldKind is null)
        {
            return kinds;
        }

        string[] kindNames = Enum.GetNames<FieldKind>();
        IDictionaryEnumerator entries = FieldKind.GetEnumerator();
        while (entries.MoveNext())
        {
            string name = $"{entries.Key}";
            string kind = $"{entries.Value}";
            if (!kindNames.Contains(kind, StringComparer.OrdinalIgnoreCase))
            {
                throw new ArgumentException(
                    $"-FieldKind gives '{name}' the kind '{kind}'. The kinds are {Wording.List(kindNames, "and")}."
                );
            }

            kinds[name] = Enum.Parse<FieldKind>(kind, ignoreCase: true);
        }

        return kinds;
    }

    private DetectorOptions Given() =>
        new()
        {
            FieldKinds = GivenKinds(),
            HashFamily = HashFamily,
            Bits = Bits,
            Tables = Tables,
            FalseAlarmRate = FalseAlarmRate,
            Seed = Seed,
            IncludeFields = Property,
            ExcludeFields = ExcludeProperty,
            Culture = Culture,
            HalfLife = HalfLife,
            Window = Window,
            TimeProperty = TimeProperty,
            GroupBy = GroupBy,
            MaxGroups = MaxGroups,
            Shingle = Shingle,
        };
}
