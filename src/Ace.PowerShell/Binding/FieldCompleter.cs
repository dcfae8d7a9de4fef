using System.Collections;
using System.Globalization;
using Ace.Classification;
using Ace.Detection;
using Ace.Entities;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell.Completion;

/// <summary>Offers the fields of the model that the command line names.</summary>
internal sealed class FieldCompleter : Completer
{
    protected override IEnumerable<(string, string)> Offers(IDictionary bound) =>
        bound
            .Values.Cast<object?>()
            .SelectMany(value => FieldsOf(Scalars.Unwrap(value)))
            .Distinct()
            .Where(IsTypable)
            .Select(name => (name, Quoted(name)));

    private static IEnumerable<string> FieldsOf(object? model) =>
        model switch
        {
            Detector detector => detector.Fields.Select(field => field.Name),
            Classifier classifier => classifier.Schema.Fields.Select(field => field.Name),
            EntityTracker tracker => tracker.Fields,
            _ => [],
        };

    private static bool IsTypable(string name) =>
        name.Length > 0
        && !name.Any(letter => char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format);
}
