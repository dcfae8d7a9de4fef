namespace Ace.Reports;

/// <summary>The scripts and styles that are embedded in the assembly.</summary>
internal static class Assets
{
    public static string? Read(string name)
    {
        using Stream? stream = typeof(Assets).Assembly.GetManifestResourceStream(name);

        // A browser hashes a script after making its line ends LF, and a checkout may have made them CRLF.
        return stream is null ? null : new StreamReader(stream).ReadToEnd().ReplaceLineEndings("\n");
    }
}
