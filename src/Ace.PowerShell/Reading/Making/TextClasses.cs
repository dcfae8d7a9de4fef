using System.Reflection;
using System.Reflection.Emit;
using Ace.Logs;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Makes a class for each named format of text log, such as <c>Ace.Log.NginxError</c>. As note properties, a dozen
/// fields cost more time than reading them does, and five times the memory.
/// </summary>
internal static class TextClasses
{
    // A class is never unloaded, and a format with pairs of keys and values may have layouts without end.
    private const int MaxClasses = 128;
    private const BindingFlags OfInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
    private const MethodAttributes Accessor = MethodAttributes.Public | MethodAttributes.SpecialName;

    private static readonly Dictionary<string, Log.Text> s_prototypes = [];
    private static readonly Log.Text s_general = new();

    /// <summary>An empty object of the record's class. Null if the record is to have note properties.</summary>
    public static Log.Text? PrototypeFor(LogRecord record)
    {
        IReadOnlyList<string> names = record.Layout.Names;
        if (record.Hints is not { } hints || !names.Take(LogFields.All.Count).SequenceEqual(LogFields.All))
        {
            return null;
        }

        return hints switch
        {
            { Format: nameof(LogFormat.Text) } when names.Count == LogFields.All.Count => s_general,
            { Base: nameof(LogFormat.Text) } => PrototypeOfNamed(hints.Format, names),
            _ => null,
        };
    }

    private static Log.Text? PrototypeOfNamed(string format, IReadOnlyList<string> names)
    {
        string key = string.Join('\0', names.Prepend(format));
        lock (s_prototypes)
        {
            if (!s_prototypes.TryGetValue(key, out Log.Text? prototype) && s_prototypes.Count < MaxClasses)
            {
                prototype = (Log.Text)Activator.CreateInstance(NewClass(format, names))!;
                s_prototypes[key] = prototype;
            }

            return prototype;
        }
    }

    /// <summary>It declares the inherited properties again, or PowerShell would list them after the others.</summary>
    private static Type NewClass(string format, IReadOnlyList<string> names)
    {
        AssemblyName assembly = new($"Ace.Log.Format{s_prototypes.Count}");
        TypeBuilder type = AssemblyBuilder
            .DefineDynamicAssembly(assembly, AssemblyBuilderAccess.Run)
            .DefineDynamicModule(assembly.Name!)
            .DefineType($"Ace.Log.{format}", TypeAttributes.Public | TypeAttributes.Sealed, typeof(Log.Text));
        AddFactory(type, type.DefineDefaultConstructor(MethodAttributes.Public));
        for (int position = 0; position < names.Count; position++)
        {
            string name = names[position];
            Type valueType = typeof(Log.Text).GetProperty(name)?.PropertyType ?? typeof(object);
            PropertyBuilder property = type.DefineProperty(
                name,
                PropertyAttributes.None,
                CallingConventions.HasThis,
                valueType,
                []
            );
            property.SetGetMethod(NewGetter(type, position, valueType));
            property.SetSetMethod(NewSetter(type, position, valueType));
        }

        return type.CreateType();
    }

    private static void AddFactory(TypeBuilder type, ConstructorInfo constructor)
    {
        const MethodAttributes Override =
            MethodAttributes.FamORAssem | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        MethodBuilder factory = type.DefineMethod(nameof(Log.Text.NewOfSameClass), Override, typeof(Log.Text), []);
        ILGenerator code = factory.GetILGenerator();
        code.Emit(OpCodes.Newobj, constructor);
        code.Emit(OpCodes.Ret);
    }

    private static MethodBuilder NewGetter(TypeBuilder type, int position, Type valueType)
    {
        MethodBuilder getter = type.DefineMethod($"get_{position}", Accessor, valueType, []);
        ILGenerator code = getter.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldc_I4, position);
        code.Emit(OpCodes.Call, typeof(Log.Text).GetMethod(nameof(Log.Text.ValueAt), OfInstance)!);
        code.Emit(OpCodes.Castclass, valueType);
        code.Emit(OpCodes.Ret);
        return getter;
    }

    private static MethodBuilder NewSetter(TypeBuilder type, int position, Type valueType)
    {
        MethodBuilder setter = type.DefineMethod($"set_{position}", Accessor, typeof(void), [valueType]);
        ILGenerator code = setter.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldc_I4, position);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, typeof(Log.Text).GetMethod(nameof(Log.Text.SetValueAt), OfInstance)!);
        code.Emit(OpCodes.Ret);
        return setter;
    }
}
