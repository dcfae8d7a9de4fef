BeforeAll { . $PSScriptRoot/Helpers.ps1 }

Describe 'Records as they come' {
    It 'reads nested values and numeric arrays, after <_> records' -ForEach 100, 2200 {
        $make = { param($ms, $last) [pscustomobject]@{ http = [pscustomobject]@{ ms = $ms; tags = 'a', 'b' }; 'id.x' = 'k'; v = 1, $last } }
        $detector = New-Learned (1..$_ | ForEach-Object { & $make ($_ % 7) ($_ % 5) })
        Get-UsedFields $detector | Should -Be 'http.ms', 'http.tags', 'id.x', 'v[0]', 'v[1]'
        $results = (& $make 3 3), (& $make 900 3), (& $make 3 900) | Test-AceAnomaly $detector
        $results | ForEach-Object { "$($_.Causes)" } | Should -Be '', 'http.ms', 'v[1]'
    }

    It 'reaches into a .NET object when -Property says so' {
        $records = 1..2100 | ForEach-Object { [pscustomobject]@{ Uri = [Text.StringBuilder]::new('x' * ($_ % 9)); Items = @('a') * ($_ % 3) } }
        $detector = New-Learned $records @{ Property = 'Uri.Length', 'Items.Count' }
        Get-UsedFields $detector | Should -Be 'Items.Count', 'Uri.Length'
        $records[0..5] | Test-AceAnomaly $detector -Quiet | Should -Not -Contain $true
    }

    It 'chooses a few telling properties of a process, live or deserialised' {
        $live = Get-Process -Id $PID
        foreach ($process in $live, [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($live))) {
            $detector = New-Learned @($process)
            Get-UsedFields $detector | Should -Contain 'WorkingSet64'
            $detector.Fields.Count | Should -BeLessThan 10
        }
    }

    It 'finds the one huge file' {
        1..80 | ForEach-Object { Set-Content "TestDrive:/file$_.txt" ('x' * ($_ -eq 33 ? 500000 : 100 + $_ * 7 % 50)) }
        $result = Get-ChildItem TestDrive:/ | Find-AceAnomaly -Top 1
        "$($result.Summary) $($result.Causes[0].Field) $($result.Status)" | Should -Be 'file33.txt Length Anomaly'
    }

    It 'stops calling a getter that is slow or throws' {
        $calls = @{ Slow = 0; Broken = 0 }
        $records = New-Requests 200
        $records | Add-Member ScriptProperty Slow { $calls.Slow++; Start-Sleep -Milliseconds 5; 1 }.GetNewClosure()
        $records | Add-Member ScriptProperty Broken { $calls.Broken++; throw 'no' }.GetNewClosure()
        $detector = New-Learned $records
        $calls.Slow + $calls.Broken | Should -BeLessThan 10
        Get-UsedFields $detector | Should -Be 'Bytes', 'Method', 'Ms'
        ($detector.Fields | Where-Object Name -EQ Slow).Reason | Should -BeLike '*slow*-Property*'
    }

    It 'keeps a field in which one value is an object' {
        $records = New-Requests 300
        $records[4].Ms, $records[70].Ms = [Exception]::new(), 9000
        ($records | Find-AceAnomaly -Top 1 -ErrorVariable errors -ErrorAction SilentlyContinue).Reason | Should -BeLike 'Ms 9000*'
        "$errors" | Should -BeLike 'Record 4:*'
    }

    It 'warns of a field that appears after warm-up' {
        $detector = New-Learned (New-Requests 2100)
        @(New-Requests 1) + (New-Requests 200 | Add-Member Error 'disk failed' -PassThru) | Add-AcePoint $detector -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "Field 'Error' is not judged*"
    }

    It 'reads bare lines by their template' {
        $lines = 1..400 | ForEach-Object { $_ -eq 123 ? 'kernel: disk sda failed badly' : "Mar 2 10:00:$_ sshd[$_]: accepted key from 10.0.0.$_" }
        ($lines | Find-AceAnomaly).InputObject | Should -Be 'kernel: disk sda failed badly'
    }

    It 'takes -InputObject with many records as it takes the pipeline' {
        $detector = New-AceDetector
        Add-AcePoint $detector -InputObject (New-Requests 30)
        $detector.PointCount | Should -Be 30
    }

    It 'reads a reused hashtable as it was on arrival' {
        $row = @{}
        (1..100 | ForEach-Object { $row.Ms = $_ -eq 40 ? 9000 : $_ % 7; $row } | Find-AceAnomaly).Index | Should -Be 39
    }

    It 'refuses a vector of another length and goes on' {
        $detector = New-AceDetector -HashFamily Srp
        (1, 2), (1, 2, 3), (3, 4) | Add-AcePoint $detector -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.FullyQualifiedErrorId | Should -BeLike 'DimensionMismatch,*'
        $detector.PointCount | Should -Be 2
    }

    It 'returns the objects themselves, unchanged' {
        $records = New-Requests 50
        $result = $records | Find-AceAnomaly -Top 1
        [object]::ReferenceEquals($result.InputObject, $records[$result.Index]) | Should -BeTrue
        $result.InputObject.PSObject.Properties.Name | Should -Be 'Method', 'Ms', 'Bytes'
    }

    It 'reads alike under a German culture' {
        $find = { ('0.5', '1.25', '2.5' * 30) + '1234.5' | Find-AceAnomaly | ForEach-Object Reason }
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            & $find | Should -Be 'Value 1234.5, usually 0.5 to 2.5'
        }
        finally {
            [cultureinfo]::CurrentCulture = $culture
        }
    }
}
