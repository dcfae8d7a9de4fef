using System.Globalization;

namespace Ace.PowerShell;

/// <summary>
/// For the views. PowerShell wraps a table's text at words in only six languages, and elsewhere cuts words in two.
/// </summary>
public static class TableWidth
{
    private const int Narrowest = 60;
    private const int Unknown = 80;
    private const int Unlimited = 10_000;

    /// <summary>The width at which a view must wrap its text itself.</summary>
    public static int Columns
    {
        get
        {
            if (CultureInfo.CurrentCulture.TwoLetterISOLanguageName is "en" or "de" or "es" or "fr" or "it" or "pt")
            {
                return Unlimited;
            }

            // PowerShell leaves the last column of a terminal empty.
            return Console.IsOutputRedirected ? Unknown : Math.Max(Narrowest, Console.WindowWidth - 1);
        }
    }
}
