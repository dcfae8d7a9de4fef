@{
    RootModule           = 'artifacts/module/Ace.psm1'
    NestedModules        = 'artifacts/module/lib/Ace.Loader.dll'
    ModuleVersion        = '0.1.0'
    GUID                 = 'd8ef253b-9841-4ac1-b8c3-ee47636de3fc'
    Author               = 'The Ace project'
    Description          = 'Says what went wrong in logs and metrics, and when. Also finds what is strange, what keeps happening and what is nearly the same, and labels records as you have.'
    Copyright            = 'Copyright (c) 2026 The Ace project. MIT licence.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = 'Core'

    # A list with commas, because a new process is slow to compile one of statements in @().
    CmdletsToExport      =
        'Add-AcePoint',
        'Add-HeavyEntityPoint',
        'Compare-HeavyEntity',
        'Compare-OddSketch',
        'ConvertFrom-AceLog',
        'ConvertTo-AceAlert',
        'ConvertTo-AceSignature',
        'Export-AceModel',
        'Export-AceReport',
        'Find-AceAnomaly',
        'Find-AceIncident',
        'Find-AngleOutlier',
        'Find-HeavyEntity',
        'Find-NearDuplicate',
        'Get-OddSketch',
        'Get-SketchPrediction',
        'Get-TensorSketch',
        'Import-AceLog',
        'Import-AceModel',
        'Measure-AceWindow',
        'Merge-AceIncident',
        'Merge-AceModel',
        'New-AceDetector',
        'New-AceMonitor',
        'New-HeavyEntityTracker',
        'New-SketchClassifier',
        'Protect-AceDetector',
        'Remove-AcePoint',
        'Test-AceAnomaly',
        'Test-HeavyEntity'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags       = 'Anomaly', 'Outlier', 'Logs', 'Monitoring', 'Similarity', 'Classification', 'Sketch', 'PSEdition_Core', 'Linux', 'Windows', 'MacOS'
            LicenseUri = 'https://opensource.org/license/mit'
        }
    }
}
