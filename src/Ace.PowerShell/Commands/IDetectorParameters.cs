using System.Collections;
using System.Globalization;
using Ace.Detection;
using Ace.Records;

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

    string[] Property { get; }

    string[] ExcludeProperty { get; }

    CultureInfo? Culture { get; }

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    DetectorOptions ToOptions()
    {
        Dictionary<string, FieldKind> kinds = new(StringComparer.OrdinalIgnoreCase);
        for (IDictionaryEnumerator? entries = FieldKind?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            string name = $"{entries.Key}", kind = $"{entries.Value}";
            kinds[name] = Enum.GetNames<FieldKind>().Contains(kind, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse<FieldKind>(kind, ignoreCase: true)
                : throw new ArgumentException($"-FieldKind gives '{name}' the kind '{kind}'. The kinds are {Wording.List(Enum.GetNames<FieldKind>(), "and")}.");
        }

        DetectorOptions options = new()
        {
            FieldKinds = kinds,
            HashFamily = HashFamily,
            Bits = Bits,
            Tables = Tables,
            FalseAlarmRate = FalseAlarmRate,
            Seed = Seed,
            IncludeFields = Property,
            ExcludeFields = ExcludeProperty,
            Culture = Culture,
        };
        options.Validate();
        return options;
    }
}
