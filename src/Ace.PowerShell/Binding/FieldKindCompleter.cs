using System.Collections;
using Ace.Records;

namespace Ace.PowerShell.Completion;

/// <summary>
/// Offers a table for each kind, to fill in a field's name. PowerShell asks no completer once the cursor is inside a
/// table.
/// </summary>
internal sealed class FieldKindCompleter : Completer
{
    protected override IEnumerable<(string, string)> Offers(IDictionary bound) =>
        Enum.GetNames<FieldKind>().Select(kind => (kind, $"@{{ Field = '{kind}' }}"));
}
