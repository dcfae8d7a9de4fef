@{
    RootModule           = 'artifacts/module/Ace.PowerShell.dll'
    FormatsToProcess     = 'artifacts/module/Ace.Format.ps1xml', 'artifacts/module/Ace.Similarity.Format.ps1xml', 'artifacts/module/Ace.Entities.Format.ps1xml'
    TypesToProcess       = 'artifacts/module/Ace.Types.ps1xml'
    RequiredAssemblies   = 'artifacts/module/Ace.Core.dll', 'artifacts/module/Ace.PowerShell.dll'
    ModuleVersion        = '0.1.0'
    GUID                 = 'd8ef253b-9841-4ac1-b8c3-ee47636de3fc'
    Author               = 'The Ace project'
    Description          = 'Finds what is strange, what keeps happening and what is nearly the same in logs, in fixed memory, with reasons that you can read.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = 'Core'
    CmdletsToExport      = @(
        'Add-AcePoint'
        'Add-HeavyEntityPoint'
        'Compare-HeavyEntity'
        'Compare-OddSketch'
        'ConvertTo-AceSignature'
        'Export-AceModel'
        'Find-AceAnomaly'
        'Find-HeavyEntity'
        'Find-NearDuplicate'
        'Get-OddSketch'
        'Import-AceLog'
        'Import-AceModel'
        'Measure-AceWindow'
        'Merge-AceModel'
        'New-AceDetector'
        'New-HeavyEntityTracker'
        'Protect-AceDetector'
        'Remove-AcePoint'
        'Test-AceAnomaly'
        'Test-HeavyEntity'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
}
