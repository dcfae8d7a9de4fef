using System.Management.Automation;
using System.Reflection;
using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>
/// Carries models through jobs, remoting and Export-Clixml as the bytes of their files. Ace.Types.ps1xml names it.
/// </summary>
public sealed class ModelConverter : PSTypeConverter
{
    private const string StateName = nameof(AceModel.AceState);

    private static readonly ConditionalWeakTable<PSObject, AceModel> s_revived = [];
    private static readonly MethodInfo s_getState = typeof(ModelConverter).GetMethod(nameof(GetState))!;

    public static byte[] GetState(PSObject bag) => Revive(bag).AceState;

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) =>
        s_revived.TryGetValue(sourceValue, out _) || sourceValue.Properties[StateName]?.Value is byte[];

    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    )
    {
        AceModel model = Revive(sourceValue);
        if (!destinationType.IsInstanceOfType(model))
        {
            throw new InvalidCastException($"It is another kind of model: {model.Kind}.");
        }

        return model;
    }

    public override bool CanConvertFrom(object sourceValue, Type destinationType) =>
        sourceValue is PSObject source && CanConvertFrom(source, destinationType);

    public override object ConvertFrom(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => ConvertFrom(PSObject.AsPSObject(sourceValue), destinationType, formatProvider, ignoreCase);

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(
        object sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    ) => throw new NotSupportedException();

    /// <summary>
    /// A model stays a property bag if it arrives before the module is imported, or over SSH, which ignores modules'
    /// types. A bag gets one model and shows that model from then on; otherwise each command would teach a copy that is
    /// thrown away.
    /// </summary>
    private static AceModel Revive(PSObject bag) => s_revived.GetValue(bag, LoadInto);

    private static AceModel LoadInto(PSObject bag)
    {
        AceModel model = Models.FromBytes((byte[])bag.Properties[StateName].Value);
        foreach (string name in model.GetType().GetProperties().Select(property => property.Name))
        {
            bag.Properties.Remove(name);
            bag.Properties.Add(LiveProperty(name));
        }

        return model;
    }

    private static PSPropertyInfo LiveProperty(string name) =>
        name == StateName
            ? new PSCodeProperty(name, s_getState)
            : new PSScriptProperty(name, ScriptBlock.Create($"([{typeof(AceModel).FullName}]$this).{name}"));
}
