Describe 'The commands'' surface' {
    BeforeAll {
        $promised = Get-Content "$PSScriptRoot/Surface.txt"
        $built = & "$PSScriptRoot/../../tools/Get-CommandSurface.ps1"
    }

    It 'keeps every promise in Surface.txt' {
        $promised | Where-Object { $_ -cnotin $built } | Should -BeNullOrEmpty -Because 'scripts rely on each line, so none may be removed or changed'
    }

    It 'has nothing that is not listed' {
        $built | Where-Object { $_ -cnotin $promised } | Should -BeNullOrEmpty -Because 'what is new must be added to Surface.txt on purpose'
    }

    It 'exports every cmdlet that is built' {
        $cmdlets = (Get-Command Find-AceAnomaly).ImplementingType.Assembly.GetExportedTypes() | ForEach-Object { $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) }
        $cmdlets | ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object | Should -Be ((Get-Command -Module Ace).Name | Sort-Object)
    }
}
