using System.Collections.Specialized;
using System.Management.Automation;
using System.Reflection;

namespace Ace.PowerShell.Reading;

/// <summary>
/// The inner members of <see cref="PSObject"/> that fill or read one quickly. The public ones copy each property,
/// lock twice and hash its name four times, and enter each object in two weak tables, which slow every later garbage
/// collection.
/// </summary>
internal sealed class ObjectInternals
{
    private const BindingFlags AnyOfInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly ConstructorInvoker _newObject;
    private readonly ConstructorInfo _newTypeNames;
    private readonly MethodInvoker _setTypeNames;
    private readonly MethodInvoker _getMembers;
    private readonly MethodInvoker _getTable;

    private ObjectInternals(
        ConstructorInfo newObject,
        ConstructorInfo newTypeNames,
        MethodInfo setTypeNames,
        MethodInfo getMembers,
        MethodInfo getTable
    )
    {
        _newObject = ConstructorInvoker.Create(newObject);
        _newTypeNames = newTypeNames;
        _setTypeNames = MethodInvoker.Create(setTypeNames);
        _getMembers = MethodInvoker.Create(getMembers);
        _getTable = MethodInvoker.Create(getTable);
    }

    /// <summary>Null in a PowerShell that lacks any of them.</summary>
    public static ObjectInternals? Found { get; } = Find();

    /// <summary>Type names that many objects can share. PowerShell copies them for an object that changes its own.</summary>
    public object ShareTypeNames(IEnumerable<string> names)
    {
        const bool IsReadOnly = true;
        return _newTypeNames.Invoke([names, IsReadOnly]);
    }

    /// <param name="capacity">The properties to make room for.</param>
    /// <param name="sharedTypeNames">From <see cref="ShareTypeNames"/>.</param>
    public PSObject NewObject(int capacity, object sharedTypeNames)
    {
        var result = (PSObject)_newObject.Invoke(capacity);
        _setTypeNames.Invoke(result, sharedTypeNames);
        return result;
    }

    /// <summary>Scripts find a member added here only if one of its name has been added the public way before.</summary>
    public OrderedDictionary MembersOf(PSObject owner) =>
        (OrderedDictionary)_getTable.Invoke(_getMembers.Invoke(owner))!;

    private static ObjectInternals? Find()
    {
        PropertyInfo? typeNames = typeof(PSObject).GetProperty("InternalTypeNames", AnyOfInstance);
        PropertyInfo? members = typeof(PSObject).GetProperty("InstanceMembers", AnyOfInstance);
        if (typeNames?.SetMethod is null || members?.GetMethod is null)
        {
            return null;
        }

        ConstructorInfo? newObject = FindConstructor(typeof(PSObject), typeof(int));
        ConstructorInfo? newTypeNames = FindConstructor(
            typeNames.PropertyType,
            typeof(IEnumerable<string>),
            typeof(bool)
        );
        MethodInfo? getTable = members.PropertyType.GetProperty("Members", AnyOfInstance)?.GetMethod;
        if (newObject is null || newTypeNames is null || getTable?.ReturnType != typeof(OrderedDictionary))
        {
            return null;
        }

        return new(newObject, newTypeNames, typeNames.SetMethod, members.GetMethod, getTable);
    }

    private static ConstructorInfo? FindConstructor(Type owner, params Type[] parameters) =>
        owner.GetConstructor(AnyOfInstance | BindingFlags.ExactBinding, parameters);
}
