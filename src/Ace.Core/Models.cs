using Ace.Classification;
using Ace.Common;
using Ace.Detection;
using Ace.Entities;
using Ace.Incidents;
using Ace.Records;
using Ace.Similarity;
using Ace.Storage;

namespace Ace;

/// <summary>
/// Saves, loads and merges every kind of model. A loaded model goes on exactly as the original would, on any CPU.
/// </summary>
public static class Models
{
    private static readonly Dictionary<ModelKind, Func<ModelReader, AceModel>> s_readers = new()
    {
        [ModelKind.Detector] = Detector.Read,
        [ModelKind.OddSketch] = OddSketch.Read,
        [ModelKind.EntityTracker] = EntityTracker.Read,
        [ModelKind.Classifier] = Classifier.Read,
        [ModelKind.Monitor] = IncidentMonitor.Read,
    };

    /// <summary>Replaces the file in one step: if saving fails, the old one is whole.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(AceModel model, string path)
    {
        byte[] bytes = ToBytes(model);
        AtomicFile.Write(path, file => file.Write(bytes));
    }

    /// <summary>Loads a saved model. Nothing in the file can run code.</summary>
    /// <exception cref="ModelException">The file is foreign, damaged, or from a later release.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static AceModel Load(string path)
    {
        using FileStream file = FileRetry.Read(() =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0)
        );
        if (!file.CanSeek)
        {
            throw new IOException("It is a pipe or a device, and not a file.");
        }

        return Open(file);
    }

    /// <summary>The bytes that <see cref="Save"/> would write.</summary>
    public static byte[] ToBytes(AceModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.ToBytes();
    }

    /// <summary>The inverse of <see cref="ToBytes"/>.</summary>
    /// <exception cref="ModelException">The bytes are foreign, damaged, or from a later release.</exception>
    public static AceModel FromBytes(byte[] bytes) => Open(new MemoryStream(bytes, writable: false));

    /// <summary>
    /// A new model that has learned what all of these have. It holds one of them at a time, and changes none.
    /// </summary>
    /// <exception cref="ModelException">They do not match.</exception>
    /// <exception cref="ArgumentException">There are none.</exception>
    public static T Merge<T>(IEnumerable<T> models)
        where T : AceModel
    {
        AceModel? merged = models.Aggregate((AceModel?)null, Accumulate);
        return (T?)merged ?? throw new ArgumentException("There are no models to merge.", nameof(models));
    }

    /// <summary>Adds a model to a merge in progress, which is null at first.</summary>
    internal static AceModel Accumulate(AceModel? merged, AceModel next)
    {
        if (merged is null)
        {
            return Read(next.Kind, ModelWriter.Replay(next.Write));
        }

        if (merged.Kind != next.Kind)
        {
            throw new ModelException(
                ModelFault.ModelMismatch,
                $"They are different kinds of model: {merged.Kind} and {next.Kind}."
            );
        }

        merged.Absorb(next);
        return merged;
    }

    private static AceModel Open(Stream stream)
    {
        (ModelKind kind, byte[] body, int version) = Envelope.Open(stream);
        ModelReader reader = new(body, version);
        AceModel model = Read(kind, reader);
        model.Attachment = reader.Bytes();
        reader.RequireEnd();
        return model;
    }

    private static AceModel Read(ModelKind kind, ModelReader reader)
    {
        try
        {
            return s_readers[kind](reader);
        }
        catch (ArgumentException setting)
        {
            throw ModelException.Damaged(Wording.Printable(setting.Message.TrimEnd('.'), 200));
        }
    }
}
