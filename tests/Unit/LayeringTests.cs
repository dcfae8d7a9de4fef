using Ace.Bench.Data;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ace.Tests;

/// <summary>Data goes one way through the core. Public types keep their namespaces, so the layers are folders.</summary>
public sealed class LayeringTests
{
    private const int MaxFilesInFolder = 16;

    /// <summary>A file may use its own folder and those before it. "" is the core's own folder.</summary>
    private static readonly string[] s_layers =
    [
        "Common",
        "Simd/Lanes",
        "Simd",
        "Storage/Files",
        "Storage",
        "Records/Parsing",
        "Records/Templates",
        "Records/Measures",
        "Records",
        "Records/Schema",
        "Records/Time",
        "Records/Inference",
        "Logs",
        "Logs/Unpacking",
        "Logs/Archives",
        "Logs/IO",
        "Logs/Stamps",
        "Logs/Typing",
        "Logs/Matching",
        "Logs/Parsing",
        "Logs/Formats/Csv",
        "Logs/Formats/Json",
        "Logs/Formats/Text",
        "Logs/Formats/Named",
        "Logs/Formats/Evtx",
        "Logs/Formats",
        "Logs/Sources",
        "Logs/Passes",
        "Logs/Resuming",
        "Logs/Following",
        "Detection/Settings",
        "Detection/Verdicts",
        "Detection/Points",
        "Detection/Counters",
        "Detection/Hashers",
        "Detection/Calibration",
        "Detection/Evidence",
        "Detection/Review",
        "Detection/Explaining",
        "Detection/Context",
        "Detection/Baselines",
        "Detection/Batches",
        "Detection/Privacy",
        "Detection",
        "Detection/Search",
        "Detection/Intervals",
        "Similarity",
        "Entities",
        "Angles",
        "Classification",
        "Series",
        "Incidents/Events",
        "Incidents/Messages",
        "Incidents/Findings",
        "Incidents/History",
        "Incidents/Signals",
        "Incidents/Metrics",
        "Incidents/Sessions",
        "Incidents/Ignoring",
        "Incidents/Folding",
        "Incidents",
        "Alerts",
        "Reports",
        "",
    ];

    /// <summary>None of these may use another, nor the log readers: they take records from anywhere.</summary>
    private static readonly string[] s_families =
    [
        "Detection",
        "Similarity",
        "Entities",
        "Angles",
        "Classification",
        "Series",
    ];

    private static readonly string s_source = Path.Combine(DataFolder.Checkout, "src");

    [Fact]
    public void No_dependency_points_the_wrong_way()
    {
        string core = Path.Combine(s_source, "Ace.Core");
        (string, string)[] files =
        [
            .. Directory
                .GetFiles(core, "*.cs", SearchOption.AllDirectories)
                .Select(path => (Path.GetRelativePath(core, path).Replace('\\', '/'), File.ReadAllText(path))),
        ];
        Assert.True(files.Length > 100);
        SortedSet<string> breaches = Breaches(files);
        Assert.True(breaches.Count == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("Storage/A.cs", "Records/B.cs", true)]
    [InlineData("Entities/A.cs", "Detection/Hashers/B.cs", true)]
    [InlineData("Detection/A.cs", "Logs/IO/B.cs", true)]
    [InlineData("Unlisted/A.cs", "Common/B.cs", true)]
    [InlineData("Records/A.cs", "Storage/B.cs", false)]
    public void A_breach_is_noticed_even_if_it_is_only_a_constant(string user, string used, bool isBreach) =>
        Assert.Equal(
            isBreach,
            Breaches([
                (user, "class A { int Size => B.Size; }"),
                (used, "class B { public const int Size = 1; }"),
            ]).Count > 0
        );

    [Fact]
    public void No_folder_is_crowded() =>
        Assert.Empty(
            Directory
                .GetFiles(s_source, "*.cs", SearchOption.AllDirectories)
                .CountBy(Path.GetDirectoryName)
                .Where(folder => folder.Value > MaxFilesInFolder)
                .Select(folder => $"{folder.Key} has {folder.Value} files")
        );

    private static SortedSet<string> Breaches((string Path, string Text)[] files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        SyntaxTree implicitUsings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;"
        );
        IEnumerable<MetadataReference> framework = Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
            .Where(path => !path.EndsWith(".Native.dll", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("Core", [.. trees, implicitUsings], framework);
        HashSet<string> typeNames =
        [
            .. trees
                .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
                .Select(type => type.Identifier.Text),
        ];

        SortedSet<string> breaches =
        [
            .. files
                .Where(file => !s_layers.Contains(FolderOf(file.Path)))
                .Select(file => $"{file.Path} is in no layer"),
        ];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (
                SimpleNameSyntax name in tree.GetRoot()
                    .DescendantNodes()
                    .OfType<SimpleNameSyntax>()
                    .Where(name => typeNames.Contains(name.Identifier.Text))
            )
            {
                if (
                    model.GetSymbolInfo(name).Symbol is INamedTypeSymbol { Locations: [{ SourceTree: { } home }, ..] }
                    && !MayUse(FolderOf(tree.FilePath), FolderOf(home.FilePath))
                )
                {
                    breaches.Add($"{tree.FilePath} uses {name.Identifier.Text} from {home.FilePath}");
                }
            }
        }

        return breaches;
    }

    private static bool MayUse(string user, string used)
    {
        string userArea = user.Split('/')[0];
        string usedArea = used.Split('/')[0];
        bool crossesFamilies =
            s_families.Contains(userArea)
            && userArea != usedArea
            && (usedArea == "Logs" || s_families.Contains(usedArea));
        return !crossesFamilies && Array.IndexOf(s_layers, used) <= Array.IndexOf(s_layers, user);
    }

    private static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];
}
