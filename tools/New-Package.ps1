<#
.SYNOPSIS
Makes the folder Ace and a .nupkg of the built module, as the PowerShell Gallery takes them. It publishes nothing.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Folder
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
if (-not (Test-Path "$PSScriptRoot/../node_modules/uplot")) {
    throw 'A package must have the chart library. Install Node.js, which brings npm, and build again.'
}

$Folder = (New-Item $Folder -ItemType Directory -Force).FullName
Get-ChildItem -LiteralPath $Folder | Where-Object Name -match '^Ace(\..+\.nupkg)?$' | Remove-Item -Recurse
Copy-Item "$PSScriptRoot/../artifacts/module" "$Folder/Ace" -Recurse
Compress-PSResource "$Folder/Ace" $Folder -PassThru | ForEach-Object FullName
