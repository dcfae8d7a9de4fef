<#
.SYNOPSIS
Copies the built module to where PowerShell looks for the current user's modules. It replaces an installed copy of the same version.
#>
[CmdletBinding()]
param()

$ErrorActionPreference = 'Stop'
$built = Join-Path $PSScriptRoot '../artifacts/module'
$modules = if ($IsWindows) {
    Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules'
}
else {
    Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") 'powershell/Modules'
}

$target = Join-Path $modules 'Ace' (Import-PowerShellDataFile -LiteralPath "$built/Ace.psd1").ModuleVersion
$null = [IO.Directory]::CreateDirectory((Split-Path $target))
if (Test-Path -LiteralPath $target) {
    Remove-Item -LiteralPath $target -Recurse -Force
}

Copy-Item -LiteralPath $built $target -Recurse
"Installed in $target. In a new PowerShell, start with: Get-Help about_Ace"
