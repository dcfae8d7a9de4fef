<#
.SYNOPSIS
What an import does first in a session that may have imported Ace before, or has Pester.
#>
[CmdletBinding()]
param()

# If an earlier import's assemblies are still modules, this one exports nothing: https://github.com/PowerShell/PowerShell/issues/20710
Get-Module -All | Where-Object ImplementingAssembly -In ([Ace.Loader.ModuleContext]::Own) | Remove-Module -Force -WhatIf:$false -Confirm:$false

# Ace does not need Pester, but where that is loaded it gains Should -HaveNoIncident.
if (Get-Module Pester | Where-Object Version -GE '5.0') {
    & "$PSScriptRoot/Add-HaveNoIncident.ps1"
}
