namespace Ace.Storage;

/// <summary>Why a model cannot be loaded, merged or used in this way.</summary>
public enum ModelFault
{
    /// <summary>The file is not a model.</summary>
    NotAModel,

    /// <summary>The file is cut off, or has changed since it was saved.</summary>
    DamagedModel,

    /// <summary>A later release wrote the file.</summary>
    NewerModel,

    /// <summary>The models are of different kinds, or have different settings, fields or scales.</summary>
    ModelMismatch,

    /// <summary>A model with these settings, or in this state, cannot do what was asked.</summary>
    NotSupported,
}

/// <summary>A model cannot be loaded, merged or used in this way. Nothing has changed.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(ModelFault fault, string message)
        : base(message) => Fault = fault;

    /// <summary>The kind of fault.</summary>
    public ModelFault Fault { get; }

    internal static ModelException Damaged(string reason) =>
        new(ModelFault.DamagedModel, $"The model is damaged: {reason}.");

    internal static ModelException Unsupported(string message) => new(ModelFault.NotSupported, message);

    /// <summary>"-Bits is 14 and 12", for each setting that differs. Null if none does.</summary>
    internal static string? Differences(
        IEnumerable<(string Name, string Value)> first,
        IEnumerable<(string Name, string Value)> second
    )
    {
        string[] differences =
        [
            .. first
                .Zip(second)
                .Where(pair => !pair.First.Value.Equals(pair.Second.Value, StringComparison.OrdinalIgnoreCase))
                .Select(pair => $"-{pair.First.Name} is {pair.First.Value} and {pair.Second.Value}"),
        ];
        return differences.Length == 0 ? null : string.Join("; ", differences);
    }
}
