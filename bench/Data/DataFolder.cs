namespace Ace.Bench.Data;

/// <summary>The public data sets, which are not part of the repository.</summary>
internal static class DataFolder
{
    public static string Root { get; } =
        Environment.GetEnvironmentVariable("ACE_DATA") is { Length: > 0 } given
            ? given
            : Path.GetFullPath(Path.Combine(Checkout, "..", "shared", "data"));

    public static bool Exists => Directory.Exists(Path.Combine(Root, "tabular"));

    public static string Absent => $"No evaluation data in {Root}. Set ACE_DATA to its folder.";

    public static string Checkout
    {
        get
        {
            DirectoryInfo? folder = new(AppContext.BaseDirectory);
            while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Ace.slnx")))
            {
                folder = folder.Parent;
            }

            return folder?.FullName ?? Environment.CurrentDirectory;
        }
    }

    public static string PathOf(string relative) => Path.Combine(Root, relative);
}
