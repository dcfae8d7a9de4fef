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
# The Gallery finds a module by its commands through these tags, and Compress-PSResource does not add them.
$manifest = "$Folder/Ace/Ace.psd1"
$tags = @('PSIncludes_Cmdlet') + (Import-PowerShellDataFile $manifest).CmdletsToExport.ForEach({ "PSCmdlet_$_", "PSCommand_$_" })
(Get-Content $manifest) -replace '^\s+Tags\s+= .+', "`$0, '$($tags -join "', '")'" | Set-Content $manifest

Compress-PSResource "$Folder/Ace" $Folder -PassThru | ForEach-Object FullName
