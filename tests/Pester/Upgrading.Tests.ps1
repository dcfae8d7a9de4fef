# What the release that wrote format 1 saved must go on working beside what is made today.
BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    . $PSScriptRoot/Format1Records.ps1
    $saved = (Resolve-Path "$PSScriptRoot/../Fixtures/format1").Path
}

Describe 'A format 1 file' {
    It 'of a <_> twin merges with a twin made today from the same records' -ForEach 'Grid', 'Srp', 'MinHash' {
        $original = New-Learned (New-Visits 300 1) @{ HashFamily = $_; Bits = 6; Tables = 8 }
        $merged = Merge-AceModel (Import-AceModel "$saved/twin-$_.ace") (New-Learned (New-Visits 50 3) @{ Like = $original })
        Get-Counters $merged | Should -Be (Get-Counters (New-Learned (@(New-Visits 40 2) + (New-Visits 50 3)) @{ Like = $original }))
    }

    It 'reads <Name> as it did, also after it is saved again' -ForEach @(@{ Name = 'piped' }, @{ Name = 'file' }) {
        New-Spellings 6 2 | Export-Csv TestDrive:/today.csv
        Import-AceModel "$saved/spellings-$Name.ace" | Export-AceModel TestDrive:/again.ace
        foreach ($detector in Import-AceModel "$saved/spellings-$Name.ace", TestDrive:/again.ace) {
            $results = $Name -eq 'file' ? (Test-AceAnomaly $detector TestDrive:/today.csv) : (New-Spellings 6 2 | Test-AceAnomaly $detector)
            $results | ForEach-Object { "$($_.Status) $($_.Estimate)" } | Should -Be (Get-Content "$saved/spellings-$Name.txt")
        }
    }

    It 'goes on with the UTC hours and the numeric addresses that it learned, after <_> records' -ForEach 300, 2100 {
        New-Offices 48 | Export-Csv TestDrive:/offices.csv
        Test-AceAnomaly (Import-AceModel "$saved/offices-$_.ace") TestDrive:/offices.csv -AnomalyOnly -ErrorAction Stop | Should -BeNullOrEmpty
    }

    It 'of a state resumes its log' {
        Copy-Item "$saved/state.ace" TestDrive:/state.ace
        [IO.File]::WriteAllText("$TestDrive/app.log", (Get-SyslogText 1 70))
        (Find-AceAnomaly TestDrive:/app.log -StatePath TestDrive:/state.ace -All).Count | Should -Be 10
        (Import-AceModel TestDrive:/state.ace).PointCount | Should -Be 70
    }
}
