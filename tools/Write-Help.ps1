<#
.SYNOPSIS
Writes the files behind Get-Help: the words from docs/commands, and the syntax from the built commands.
It fails if a page and its command disagree about the parameters.
#>
using namespace System.Management.Automation
using namespace System.Xml.Linq

[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Manifest,
    [Parameter(Mandatory)] [string] $Folder
)

$ErrorActionPreference = 'Stop'
$namespaces = @{
    ''      = 'http://msh'
    maml    = 'http://schemas.microsoft.com/maml/2004/10'
    command = 'http://schemas.microsoft.com/maml/dev/command/2004/10'
    dev     = 'http://schemas.microsoft.com/maml/dev/2004/10'
}
$riskParameters = @{
    WhatIf  = @{ Text = 'Say which file would be written, and write none.' }
    Confirm = @{ Text = 'Ask before writing the file.' }
}

function New-Node([string] $Name, [object[]] $Content, [hashtable] $Attributes = @{}) {
    $prefix, $local = $Name.Split(':')
    $node = [XElement]::new([XName]::Get($local, $namespaces[$prefix]))
    $Content | ForEach-Object { $node.Add($_) }
    foreach ($key in $Attributes.Keys | Sort-Object) {
        $node.SetAttributeValue($key, $Attributes[$key])
    }

    $node
}

function New-Text([string[]] $Paragraphs, [string] $Name = 'maml:description') {
    New-Node $Name $Paragraphs.ForEach({ New-Node maml:para $_ })
}

function New-Parameter([CommandParameterInfo] $Parameter, [hashtable] $Row) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $choices = $type.IsEnum ? [Enum]::GetNames($type) : $Parameter.Attributes.ValidValues.Where({ $_ })
    $piped = @($Parameter.ValueFromPipeline ? 'ByValue' : @(); $Parameter.ValueFromPipelineByPropertyName ? 'ByPropertyName' : @())
    New-Node command:parameter @(
        New-Node maml:name $Parameter.Name
        New-Text $Row.Text
        if ($choices) { New-Node command:parameterValueGroup $choices.ForEach({ New-Node command:parameterValue $_ @{ required = $false } }) }
        if ($type -ne [switch]) { New-Node command:parameterValue $type.Name @{ required = $true } }
        New-Node dev:type (New-Node maml:name $type.Name)
        New-Node dev:defaultValue ($Row.Default ? $Row.Default : 'None')
    ) @{
        required      = $Parameter.IsMandatory
        position      = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
        pipelineInput = $piped ? "True ($($piped -join ', '))" : 'False'
        globbing      = [bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcardsAttribute] })
        aliases       = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    }
}

function New-Types([string] $Name, [hashtable[]] $Items) {
    New-Node "command:${Name}s" $Items.ForEach({ New-Node "command:$Name" (New-Node dev:type (New-Node maml:name $_.Type)), (New-Text $_.Text) })
}

function New-CommandHelp([CmdletInfo] $Command) {
    $page = & (Join-Path $PSScriptRoot 'Read-CommandPage.ps1') $Command.Name
    $rows = $page.Parameters + $riskParameters
    $own = $Command.Parameters.Keys.Where({ $_ -notin [Cmdlet]::CommonParameters })
    if ($wrong = @($own.Where({ -not $rows.Contains($_) })) + $page.Parameters.Values.Where({ -not $_.IsShared -and $_.Name -notin $own }).ForEach('Name')) {
        throw "docs/commands/$Command.md and the command disagree about: $($wrong -join ', ')."
    }

    $order = [string[]]$rows.Keys
    $sets = $Command.ParameterSets | Sort-Object IsDefault -Descending -Stable
    New-Node command:command @(
        New-Node command:details (New-Node command:name $Command.Name), (New-Node command:verb $Command.Verb), (New-Node command:noun $Command.Noun), (New-Text $page.Synopsis)
        New-Text $page.Description
        New-Node command:syntax @(foreach ($set in $sets) {
                $parameters = $set.Parameters.Where({ $_.Name -in $own }) | Sort-Object { $_.Position -lt 0 }, Position, { -not $_.IsMandatory }, { $order.IndexOf($_.Name) }
                New-Node command:syntaxItem @(New-Node maml:name $Command.Name; $parameters.ForEach({ New-Parameter $_ $rows[$_.Name] }))
            })
        New-Node command:parameters @(foreach ($name in $order.Where({ $_ -in $own })) { New-Parameter $sets.Parameters.Where({ $_.Name -eq $name })[0] $rows[$name] })
        New-Types inputType $page.Inputs
        New-Types returnValue $page.Outputs
        New-Node command:examples @(foreach ($example in $page.Examples) {
                New-Node command:example (New-Node maml:title "--- $($example.Title) ---"), (New-Node dev:code $example.Code), (New-Text '' dev:remarks)
            })
        New-Node command:relatedLinks ('about_Ace', $page.Manual).ForEach({ New-Node maml:navigationLink (New-Node maml:linkText $_) })
    )
}

function ConvertTo-Topic([string] $Markdown) {
    $title, $lines = $Markdown.ReplaceLineEndings("`n") -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '```\w*\n|`' -split '\n'
    'TOPIC', '    about_Ace', '', 'SHORT DESCRIPTION', "    $($title.TrimStart('# ')).", '', 'LONG DESCRIPTION'
    ($lines | Select-Object -Skip 1).ForEach({ $_.StartsWith('## ') ? $_.Substring(3).ToUpperInvariant() : "    $_".TrimEnd() })
}

$commands = (Import-Module $Manifest -PassThru).ExportedCmdlets.Values | Sort-Object Name
$help = New-Node :helpItems $commands.ForEach({ New-CommandHelp $_ }) @{ schema = 'maml' }
'maml', 'command', 'dev' | ForEach-Object { $help.SetAttributeValue([XNamespace]::Xmlns + $_, $namespaces[$_]) }
$Folder = (New-Item $Folder -ItemType Directory -Force).FullName
$help.Save((Join-Path $Folder 'Ace.PowerShell.dll-Help.xml'))
ConvertTo-Topic (Get-Content (Join-Path $PSScriptRoot '../docs/commands/README.md') -Raw) | Set-Content (Join-Path $Folder 'about_Ace.help.txt')
