using System.IO.Compression;
using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>A scratch folder of logs, and all that reading them reports.</summary>
internal sealed class LogFolder() : LogListener(TestContext.Current.CancellationToken), IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ace");

    public List<LogException> Faults { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<string> PassedOver { get; } = [];

    /// <summary>"name=value" for each field. Text is quoted, so that its type shows.</summary>
    public static string Show(LogRecord record) =>
        string.Join(
            " ",
            record.Layout.Names.Select(
                (name, i) =>
                    record[i].Form switch
                    {
                        ValueForm.Missing => $"{name}=",
                        ValueForm.Text => $"{name}='{record[i]}'",
                        ValueForm.Set => $"{name}=[{record[i]}]",
                        _ => $"{name}={record[i]}",
                    }
            )
        );

    public static byte[] Gzip(byte[] bytes, int times = 1)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            for (int i = 0; i < times; i++)
            {
                gzip.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(byte[] bytes, string name = "app.log")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        File.SetLastWriteTimeUtc(PathOf(name), new DateTime(2026, 6, 1, 0, 0, 0, DateTimeKind.Utc));
        return PathOf(name);
    }

    public string[] Read(string text, LogOptions? options = null, string name = "app.log") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public string[] Read(byte[] bytes, LogOptions? options = null, string name = "app.log") =>
        [.. new LogSource([Write(bytes, name)], options ?? new(), this).Records().Select(Show)];

    public override void OnFault(string path, LogException fault) => Faults.Add(fault);

    public override void OnWarning(string path, string warning) => Warnings.Add(warning);

    public override void OnPassedOver(string path) => PassedOver.Add(Path.GetFileName(path));

    public void Dispose() => _folder.Delete(recursive: true);
}
