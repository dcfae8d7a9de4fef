<#
.SYNOPSIS
Lists what scripts may rely on, a fact a line: each command's parameters, and the properties of all that the commands give.

.EXAMPLE
Import-Module ./Ace.psd1; ./tools/Get-CommandSurface.ps1 | Set-Content tests/Pester/Surface.txt
#>
using namespace System.Management.Automation

[CmdletBinding()]
param()

$types = [Collections.Generic.HashSet[type]]::new()

function Get-TypeFacts([type] $Type) {
    if ($Type.IsArray -or $Type.IsGenericType) {
        $Type.IsArray ? $Type.GetElementType() : $Type.GetGenericArguments() | ForEach-Object { Get-TypeFacts $_ }
    }
    elseif ($Type.Namespace -notlike 'Ace.*' -or -not $types.Add($Type)) {
        return
    }
    elseif ($Type.IsEnum) {
        [Enum]::GetValues($Type) | ForEach-Object { "[$Type]::$_ = $([int]$_)" }
    }
    else {
        $Type.GetProperties() | ForEach-Object { "[$Type].$($_.Name) is [$($_.PropertyType)]"; Get-TypeFacts $_.PropertyType }
    }
}

function Get-CommandFacts([CmdletInfo] $Command) {
    $unbound = $Command.ImplementingType::new()
    "$Command defaults to the set '$($Command.DefaultParameterSet)'"
    $Command.OutputType.Type | Where-Object { $_ } | ForEach-Object { "$Command gives [$_]"; Get-TypeFacts $_ }
    foreach ($parameter in $Command.Parameters.Values | Where-Object Name -notin ([Cmdlet]::CommonParameters)) {
        $name, $default = $parameter.Name, $unbound.PSObject.Properties[$parameter.Name].Value
        "$Command -$name is [$($parameter.ParameterType)]$("$default" ? ", by default $default" : '')"
        $parameter.Aliases | ForEach-Object { "$Command -$name has the alias $_" }
        $parameter.Attributes.ValidValues | Where-Object { $_ } | ForEach-Object { "$Command -$name takes $_" }
        Get-TypeFacts $parameter.ParameterType
        foreach ($set in $parameter.ParameterSets.GetEnumerator()) {
            $traits = 'IsMandatory', 'ValueFromPipeline', 'ValueFromPipelineByPropertyName', 'ValueFromRemainingArguments' | Where-Object { $set.Value.$_ }
            $traits = @($traits) + @($set.Value.Position | Where-Object { $_ -ge 0 } | ForEach-Object { "position $_" })
            if ($traits -or $set.Key -ne '__AllParameterSets') {
                "$Command -$name in $($set.Key): $traits".TrimEnd(': ')
            }
        }
    }
}

$facts = [string[]](Get-Command -Module Ace | ForEach-Object { Get-CommandFacts $_ })
[Array]::Sort($facts, [StringComparer]::Ordinal)
$facts
