namespace Ace.Storage;

/// <summary>Gives each file one path: the first under which it was met.</summary>
internal sealed class KnownFiles
{
    private readonly Dictionary<string, List<string>> _pathsByKey = [];
    private readonly Dictionary<string, string> _answers = [];

    /// <summary>The paths in their order, with each file once. A file's own path is kept before a link to it.</summary>
    public static List<string> Distinct(IReadOnlyList<string> paths)
    {
        if (paths.Count < 2)
        {
            return [.. paths];
        }

        KnownFiles known = new();
        HashSet<string> kept =
        [
            .. paths.OrderBy(path => new FileInfo(path).LinkTarget is not null).Select(known.PathOf),
        ];
        return [.. paths.Where(kept.Remove)];
    }

    public string PathOf(string path)
    {
        if (!_answers.TryGetValue(path, out string? answer))
        {
            answer = FindOrAdd(path);
            _answers[path] = answer;
        }

        return answer;
    }

    private string FindOrAdd(string path)
    {
        string key = FileIdentity.KeyOf(path);
        _pathsByKey.TryAdd(key, []);
        if (_pathsByKey[key].Find(known => FileIdentity.AreSame(known, path)) is { } earlier)
        {
            return earlier;
        }

        _pathsByKey[key].Add(path);
        return path;
    }
}
