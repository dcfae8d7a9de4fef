using System.Management.Automation;
using System.Reflection;
using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>Carries models through jobs, remoting and Export-Clixml as the bytes of their files. Ace.Types.ps1xml names it.</summary>
public sealed class ModelConverter : PSTypeConverter
{
    private const string StateName = "AceState";

    private static readonly ConditionalWeakTable<PSObject, AceModel> s_revived = [];
    private static readonly MethodInfo s_getState = typeof(ModelConverter).GetMethod(nameof(GetState))!;

    public static byte[] GetState(PSObject model) => Models.ToBytes(model.BaseObject as AceModel ?? Revive(model));

    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) => s_revived.TryGetValue(sourceValue, out _) || sourceValue.Properties[StateName]?.Value is byte[];

    public override object ConvertFrom(PSObject sourceValue, Type destinationType, IFormatProvider formatProvider, bool ignoreCase) =>
        Revive(sourceValue) is var model && destinationType.IsInstanceOfType(model) ? model : throw new InvalidCastException($"It is a {model.Kind}, and not a {destinationType.Name}.");

    public override bool CanConvertFrom(object sourceValue, Type destinationType) => sourceValue is PSObject source && CanConvertFrom(source, destinationType);

    public override object ConvertFrom(object sourceValue, Type destinationType, IFormatProvider formatProvider, bool ignoreCase) =>
        ConvertFrom(PSObject.AsPSObject(sourceValue), destinationType, formatProvider, ignoreCase);

    public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

    public override object ConvertTo(object sourceValue, Type destinationType, IFormatProvider formatProvider, bool ignoreCase) => throw new NotSupportedException();

    /// <summary>
    /// A job's arguments arrive before it has imported the module, so they stay property bags. A bag gets one model and shows that
    /// model from then on; otherwise each command would teach a copy that is thrown away.
    /// </summary>
    private static AceModel Revive(PSObject bag) => s_revived.GetValue(bag, _ =>
    {
        AceModel model = Models.FromBytes((byte[])bag.Properties[StateName].Value);
        foreach (string name in bag.Properties.Select(property => property.Name).ToArray())
        {
            bag.Properties.Remove(name);
        }

        bag.Properties.Add(new PSCodeProperty(StateName, s_getState));
        foreach (PropertyInfo property in model.GetType().GetProperties())
        {
            bag.Properties.Add(new PSScriptProperty(property.Name, ScriptBlock.Create($"([{typeof(AceModel).FullName}]$this).{property.Name}")));
        }

        return model;
    });
}
