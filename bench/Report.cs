namespace Ace.Bench;

/// <summary>Prints each figure beside its reference and its target.</summary>
internal static class Report
{
    public static int Shortfalls { get; private set; }

    public static void Heading(string title) => Console.WriteLine($"\n{title}\n{new string('-', title.Length)}");

    public static void Line(string subject, string figure, string reference = "") =>
        Console.WriteLine($"{subject, -40} {figure, -24} {reference}".TrimEnd());

    public static void Target(string subject, string figure, string reference, string target, bool isMet)
    {
        Shortfalls += isMet ? 0 : 1;
        Line(subject, figure, $"{reference, -44} {(isMet ? "meets" : "SHORT of")} {target}");
    }
}
