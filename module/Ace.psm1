$assemblyModules = Import-Module -Assembly ([Ace.Loader.ModuleContext]::Own) -PassThru

# If these outlived the module, its next import would export nothing: https://github.com/PowerShell/PowerShell/issues/20710
$ExecutionContext.SessionState.Module.OnRemove = { Remove-Module $assemblyModules -Force }

# The type data names classes of those assemblies, so the main manifest, which is read before they load, cannot list it.
# It has a folder of its own because Compress-PSResource takes any manifest beside the main one for the main one.
Import-Module "$PSScriptRoot/formats/Ace.Formats.psd1"
