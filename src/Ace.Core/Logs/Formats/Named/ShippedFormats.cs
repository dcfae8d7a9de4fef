using System.Reflection;

namespace Ace.Logs;

/// <summary>The formats whose data files are built into Ace: those in the folder <c>formats</c> of the source.</summary>
internal static class ShippedFormats
{
    private const string Prefix = "formats/";

    /// <summary>Those that refine a general format come first, since their records have all of its fields.</summary>
    public static IReadOnlyList<NamedFormat> All { get; } = [.. Read().OrderBy(format => format.File.Base is null)];

    private static IEnumerable<NamedFormat> Read()
    {
        Assembly assembly = typeof(ShippedFormats).Assembly;
        IEnumerable<string> names = assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);
        foreach (string name in names.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            using Stream resource = assembly.GetManifestResourceStream(name)!;
            byte[] json = new byte[resource.Length];
            resource.ReadExactly(json);
            yield return new(FormatJson.Read(json));
        }
    }
}
