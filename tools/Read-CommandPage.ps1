<#
.SYNOPSIS
Reads a command's page in docs/commands, with the shared parameters that it links to, as plain text.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Name
)

$folder = Join-Path $PSScriptRoot '../docs/commands'

function Get-Sections([string] $File) {
    $lead, $parts = (Get-Content -LiteralPath (Join-Path $folder $File) -Raw).ReplaceLineEndings("`n") -split '(?m)^## '
    $sections = @{ Lead = $lead }
    foreach ($part in $parts) {
        $heading, $body = $part -split "`n", 2
        $sections[$heading] = $body
    }

    $sections
}

function ConvertTo-Plain([string] $Markdown) {
    $Markdown.Trim() -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '`' -replace '\n', ' '
}

function Get-Items([string] $List) {
    [regex]::Matches($List, '(?m)^- (.+?): (.+)$').ForEach({ @{ Type = ConvertTo-Plain $_.Groups[1]; Text = ConvertTo-Plain $_.Groups[2] } })
}

function Get-Rows([string] $Table, [bool] $IsShared) {
    [regex]::Matches($Table, '(?m)^\| `-(\w+)` \|(.*?)\|(.+)\|$').ForEach({
            @{ Name = $_.Groups[1].Value; Default = ConvertTo-Plain $_.Groups[2]; Text = "$(ConvertTo-Plain $_.Groups[3])."; IsShared = $IsShared }
        })
}

$page, $shared = (Get-Sections "$Name.md"), (Get-Sections 'shared.md')
$paragraphs = $page.Lead.Trim() -split '\n\n'
$rows = @(Get-Rows $page.Parameters $false) + @([regex]::Matches($page.Parameters, '\[([^\]]+)\]\(shared\.md').ForEach({ Get-Rows $shared[$_.Groups[1].Value] $true }))
$parameters = [ordered]@{}
$rows.ForEach({ $parameters[$_.Name] ??= $_ })

[pscustomobject]@{
    Synopsis    = ConvertTo-Plain $paragraphs[1]
    Description = $paragraphs[2..($paragraphs.Count - 2)].ForEach({ ConvertTo-Plain $_ })
    Manual      = $paragraphs[-1] -replace '^See \[(.+)\]\(\.\./(.+)\)\.$', '$1: docs/$2 in the module''s folder'
    Parameters  = $parameters
    Inputs      = Get-Items $page.Inputs
    Outputs     = Get-Items $page.Outputs
    Examples    = [regex]::Matches($page.Examples, '(?s)### (.+?)\n\n```powershell\n(.+?)\n```').ForEach({ @{ Title = $_.Groups[1].Value; Code = $_.Groups[2].Value } })
}
