@{
    RootModule           = 'artifacts/module/Ace.PowerShell.dll'
    FormatsToProcess     = 'artifacts/module/Ace.Format.ps1xml'
    ModuleVersion        = '0.1.0'
    GUID                 = 'd8ef253b-9841-4ac1-b8c3-ee47636de3fc'
    Author               = 'The Ace project'
    Description          = 'Finds what is strange in logs, in fixed memory, with reasons that you can read.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = 'Core'
    CmdletsToExport      = @(
        'Add-AcePoint'
        'Find-AceAnomaly'
        'Import-AceLog'
        'New-AceDetector'
        'Remove-AcePoint'
        'Test-AceAnomaly'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
}
