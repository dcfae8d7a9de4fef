BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    $manifest = (Resolve-Path "$PSScriptRoot/../../Ace.psd1").Path
    $slow = [pscustomobject]@{ Method = 'GET'; Ms = 9000; Bytes = 1000 }
    $detector = New-Learned (New-Requests 2500)
}

Describe 'Export-AceModel and Import-AceModel' {
    It 'take the model from the pipeline or by position' {
        $detector | Export-AceModel TestDrive:/a.ace
        Export-AceModel $detector TestDrive:/b.ace
        Export-AceModel $detector -LiteralPath 'TestDrive:/c[1].ace'
        $loaded = Get-ChildItem TestDrive:/*.ace | Import-AceModel
        $loaded.PointCount | Should -Be 2500, 2500, 2500
        ($slow | Test-AceAnomaly $loaded[2]).Score | Should -Be ($slow | Test-AceAnomaly $detector).Score
    }

    It 'refuse <Id>' -ForEach @(
        @{ Id = 'InvalidSetting'; Run = { $detector, $detector | Export-AceModel TestDrive:/two.ace } }
        @{ Id = 'PathNotFound'; Run = { $detector | Export-AceModel TestDrive:/no/folder.ace } }
        @{ Id = 'FileExists'; Run = { 1, 2 | ForEach-Object { $detector | Export-AceModel TestDrive:/once.ace -NoClobber } } }
        @{ Id = 'NotAModel'; Run = { Import-AceModel $manifest -ErrorAction Stop } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }

    It 'write nothing under -WhatIf' {
        $detector | Export-AceModel TestDrive:/whatif.ace -WhatIf
        'TestDrive:/whatif.ace' | Should -Not -Exist
    }
}

Describe 'A model that travels' {
    It 'comes back live from Export-Clixml, however deep it lies' {
        @{ Outer = @{ Model = $detector } } | Export-Clixml TestDrive:/d.xml
        ($slow | Test-AceAnomaly (Import-Clixml TestDrive:/d.xml).Outer.Model).Reason | Should -Be 'Ms 9000, usually 38 to 52'
    }

    It 'learns in a job that imports the module after its arguments have arrived' {
        $count, $back = Start-Job -ArgumentList $manifest, $detector, $slow {
            param($Manifest, $Model, $Record)
            Import-Module $Manifest
            $Record | Add-AcePoint $Model
            $Record | Add-AcePoint $Model
            $Model.PointCount, $Model
        } | Receive-Job -Wait -AutoRemoveJob
        $back | Should -BeOfType Ace.Detection.Detector
        $count, $back.PointCount | Should -Be 2502, 2502
    }
}

Describe 'Twins' {
    It 'merge from the pipeline, by position and from files' {
        $twins = 1..3 | ForEach-Object { New-Learned (New-Requests 100 $_) @{ Like = $detector } }
        0..2 | ForEach-Object { $twins[$_] | Export-AceModel "TestDrive:/$_.twin" }
        $all = New-Learned (1..3 | ForEach-Object { New-Requests 100 $_ }) @{ Like = $detector }
        foreach ($merged in ($twins | Merge-AceModel), (Merge-AceModel $twins[0] $twins[1] $twins[2]), (Merge-AceModel -Path TestDrive:/*.twin)) {
            Get-Counters $merged | Should -Be (Get-Counters $all)
        }
    }

    It 'refuse <Id>' -ForEach @(
        @{ Id = 'ModelMismatch'; Run = { Merge-AceModel $detector (New-Learned (New-Requests 100 2)) } }
        @{ Id = 'PathNotFound'; Run = { Merge-AceModel -Path TestDrive:/none.ace } }
        @{ Id = 'InvalidSetting'; Run = { New-AceDetector -Like $detector -Bits 10 } }
        @{ Id = 'NotSupported'; Run = { New-AceDetector -Like (New-AceDetector) } }
    ) {
        $Run | Should -Throw -ErrorId "$Id,*"
    }

    It 'lend their scales to a search' {
        (@(New-Requests 300 2) + $slow | Find-AceAnomaly -Like $detector -Top 1).Index | Should -Be 300
    }
}

Describe 'Privacy' {
    It 'protects a twin, which then cannot learn' {
        $copy = New-Learned (New-Requests 20000 2) @{ Like = $detector } | Protect-AceDetector -Epsilon 4
        $copy.Privacy.Epsilon | Should -Be 4
        @{ Method = 'PUT'; Ms = 9000; Bytes = 1 } | Test-AceAnomaly $copy -Quiet | Should -BeTrue
        { $slow | Add-AcePoint $copy } | Should -Throw -ErrorId 'NotSupported,*'
        { Protect-AceDetector $detector -Epsilon 1 } | Should -Throw '*New-AceDetector -Like*'
        { Protect-AceDetector $copy -Epsilon 0 } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'takes signatures back from a CSV file, whatever fields the detector was given' {
        $source = New-Learned (New-Requests 100) @{ Property = 'Ms', 'Bytes' }
        New-Requests 300 | ConvertTo-AceSignature $source | Export-Csv TestDrive:/signed.csv
        $piped = New-Learned (Import-Csv TestDrive:/signed.csv) @{ Like = $source }
        $read = New-AceDetector -Like $source
        Add-AcePoint $read TestDrive:/signed.csv
        $piped, $read | ForEach-Object { Get-Counters $_ | Should -Be (Get-Counters (New-Learned (New-Requests 300) @{ Like = $source })) }
    }

    It 'gives other noise each time, whatever the seed' {
        $vectors = New-AceDetector -HashFamily Srp -Seed 1
        $signatures = (1, 2, 3), (1, 2, 3) | ConvertTo-AceSignature $vectors -Epsilon 1
        $signatures[0].AceSignature | Should -Not -Be $signatures[1].AceSignature
        { $slow | ConvertTo-AceSignature $detector -Epsilon 1 } | Should -Throw -ErrorId 'NotSupported,*'
    }
}
