# Everything here must also run in ConstrainedLanguage mode, which allows no method calls and no setting of properties.

$assemblies = [Ace.Loader.ModuleContext]::Own

# If an earlier import's assemblies are still modules, this one exports nothing: https://github.com/PowerShell/PowerShell/issues/20710
Get-Module -All | Where-Object ImplementingAssembly -In $assemblies | Remove-Module -Force
Import-Module -Assembly $assemblies

# The type data names classes of those assemblies, so the main manifest, which is read before they load, cannot list it.
# It has a folder of its own because Compress-PSResource takes any manifest beside the main one for the main one.
Import-Module "$PSScriptRoot/formats/Ace.Formats.psd1"

# Ace does not need Pester, but where that is loaded it gains Should -HaveNoIncident.
if (Get-Module Pester | Where-Object Version -GE '5.0') {
    & "$PSScriptRoot/Add-HaveNoIncident.ps1"
}
