BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    $inputs = (Resolve-Path "$PSScriptRoot/../Inputs").Path
    function Get-Utc($Time) { "$($Time.ToString('yyyy-MM-dd HH:mm:ss')) $($Time.Kind)" }
}

Describe 'Import-AceLog on files as operators have them' {
    It 'reads an IIS log whose fields change' {
        $records = Import-AceLog $inputs/iis.log
        $records.Count | Should -Be 3
        Get-Utc $records[0].Time | Should -Be '2026-03-02 08:00:01 Utc'
        $records[0].'cs-username' | Should -Be $null
        $records[2].'sc-status', $records[2].'sc-bytes' | Should -Be 500, 912
        $records[2].'sc-bytes' | Should -BeOfType int
    }

    It 'reads an Event Viewer export' {
        $records = Import-AceLog $inputs/event-viewer.csv
        $records.Count | Should -Be 3
        $records[1].Message | Should -BeExactly "Device 2 reported a bad block.`n`nDetails:`n`tsector `"4411`", retries 3"
        Get-Utc $records[0].'Date and Time' | Should -Be '2026-02-03 08:15:00 Utc'
    }

    It 'reads Performance Monitor output in a legacy code page' {
        (Import-AceLog $inputs/perfmon-cp1251.csv -WarningVariable warnings -WarningAction SilentlyContinue).Count | Should -Be 3
        "$warnings" | Should -BeLike '*-Encoding*'
        $records = Import-AceLog $inputs/perfmon-cp1251.csv -Encoding 1251
        $records.'\\HOST1\Процессор(_Total)\% загруженности процессора' | Should -Be $null, 12.500000000000002, 0.009375
        Get-Utc $records[0].Time | Should -Be '2026-03-02 07:00:00 Utc'
    }

    It 'reads Export-Csv output in UTF-16' {
        $records = Import-AceLog $inputs/export-csv-utf16.csv
        $records.Name | Should -Be 'agent', 'café', 'worker'
        $records[1].CPU | Should -Be $null
    }

    It 'reads semicolons and decimal commas under a title' {
        $records = Import-AceLog $inputs/semicolon-decimal-comma.csv -WarningAction SilentlyContinue
        $records.Dauer | Should -Be 1.5, 1.75, 12.25
        $records.'Größe' | Should -Be 1204.75, 980.5, 15000
    }

    It 'reads nested JSON Lines with a cut-off end' {
        $records = Import-AceLog $inputs/nested.jsonl -ErrorVariable errors -ErrorAction SilentlyContinue
        $records | ForEach-Object { $_.'http.ms' -is [ValueType] ? $_.'http.ms' : 'none' } | Should -Be 12.5, 14, 'none'
        $records[1].time | Should -Be $records[0].time
        $errors.FullyQualifiedErrorId | Should -BeLike 'MalformedLine,*'
        "$errors" | Should -BeLike '*nested.jsonl, line 5:*'
    }

    It 'reads a ragged access log' {
        $records = Import-AceLog $inputs/access-ragged.log -ErrorAction Stop
        $records.Bytes | Should -Be 512, $null, 0, 77
        $records[0].Url, $records[1].Client, $records[3].UserAgent | Should -Be '/a?q="x"', '2001:db8::7', 'cut short'
    }

    It 'reads syslog across the new year' {
        $records = Import-AceLog $inputs/syslog-new-year.log -ErrorAction Stop
        $records | ForEach-Object { ($_.Time - $records[0].Time).TotalSeconds } | Should -Be 0, 5, 11
        $records[2].Message | Should -BeLike "Unhandled exception`n*at Worker.Run()`n*at Program.Main()"
    }

    It 'gives the same under another culture and time zone' {
        $script = "Import-Module '$PSScriptRoot/../../Ace.psd1'; [cultureinfo]::CurrentCulture = `$env:ACE_CULTURE; " +
            "Import-AceLog '$inputs/*' -ErrorAction Ignore -WarningAction Ignore | ConvertTo-Json -Compress"
        $zone = $env:TZ
        try {
            $first, $second = @('UTC', 'en-US'), @('Asia/Kolkata', 'tr-TR') | ForEach-Object {
                $env:TZ, $env:ACE_CULTURE = $_
                Start-Job ([scriptblock]::Create($script)) | Receive-Job -Wait -AutoRemoveJob
            }
        }
        finally {
            $env:TZ, $env:ACE_CULTURE = $zone, $null
        }

        ($first | ConvertFrom-Json).Count | Should -Be 25
        $second | Should -BeExactly $first
    }
}

Describe 'Paths' {
    BeforeAll {
        $null = New-Item TestDrive:/logs, TestDrive:/empty -ItemType Directory
        Set-Content TestDrive:/logs/a.log 'one'
        Set-Content -LiteralPath "$TestDrive/logs/b[1].log" 'two'
    }

    It 'takes wildcards, literal paths and piped files, from the PowerShell location' {
        Push-Location TestDrive:/logs
        try {
            (Import-AceLog *.log).Message | Should -Be 'one', 'two'
            (Get-ChildItem | Import-AceLog).Message | Should -Be 'one', 'two'
            ('a.log' | Import-AceLog).Message | Should -Be 'one'
            (Import-AceLog -LiteralPath 'b[1].log').Message | Should -Be 'two'
        }
        finally {
            Pop-Location
        }
    }

    It 'reports <Path> and reads the rest' -ForEach @(
        @{ Path = 'TestDrive:/none.log'; Id = 'PathNotFound' }
        @{ Path = 'TestDrive:/none/*.log'; Id = 'PathNotFound' }
        @{ Path = 'Nowhere:/a.log'; Id = 'PathNotFound' }
        @{ Path = 'TestDrive:/empty'; Id = 'PathNotFound' }
    ) {
        (Import-AceLog $Path, TestDrive:/logs/a.log -ErrorVariable errors -ErrorAction SilentlyContinue).Message | Should -Be 'one'
        $errors.FullyQualifiedErrorId | Should -BeLike "$Id,*"
    }

    It 'refuses <Options.Keys>' -ForEach @(
        @{ Options = @{ Pattern = '(unnamed)' } }
        @{ Options = @{ Pattern = '(?<a>' } }
        @{ Options = @{ Pattern = '(?<a>.)'; Format = 'Csv' } }
        @{ Options = @{ Delimiter = '"' } }
    ) {
        { Import-AceLog TestDrive:/logs/a.log @Options } | Should -Throw -ErrorId 'InvalidSetting,*'
    }

    It 'sums up a flood of bad lines' {
        1..300 | ForEach-Object { $_ % 3 ? "{`"n`":$_}" : 'oops' } | Set-Content TestDrive:/flood.jsonl
        $null = Find-AceAnomaly TestDrive:/flood.jsonl -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.Count | Should -Be 11
        "$($errors[-1])" | Should -BeLike '*90 more lines*from line 33 to line 300*'
    }
}

Describe '-Path on the detector commands' {
    BeforeAll {
        $requests = & "$PSScriptRoot/../../examples/New-SampleLog.ps1"
        $requests | Export-Csv TestDrive:/requests.csv
        $requests | ForEach-Object { @{ http = $_; tags = 'a', $_.Method } | ConvertTo-Json -Compress } | Set-Content TestDrive:/requests.jsonl
        $requests | ForEach-Object { "10.0.0.1 - - [02/Mar/2026:10:00:00 +0100] `"$($_.Method) $($_.Path)?q=$($_.Ms) HTTP/1.1`" $($_.Status) $($_.Bytes)" } | Set-Content TestDrive:/access.log
        function Show-Results { process { "$($_.Index) $($_.Score) $($_.Reason) $($_.Summary)" } }
    }

    It 'gives what piping Import-AceLog gives, for <_>' -ForEach 'requests.csv', 'requests.jsonl', 'access.log' {
        $path = "TestDrive:/$_"
        $direct = Find-AceAnomaly $path -Top 20 | Show-Results
        $direct.Count | Should -Be 20
        Import-AceLog $path | Find-AceAnomaly -Top 20 | Show-Results | Should -Be $direct
        Import-AceLog $path | Test-AceAnomaly (New-AceDetector) -Learn -AnomalyOnly | Show-Results |
            Should -Be (Test-AceAnomaly (New-AceDetector) $path -Learn -AnomalyOnly | Show-Results)
    }

    It 'says in which file and on which line' {
        $result = Find-AceAnomaly TestDrive:/requests.csv -Top 1
        "$(Split-Path $result.Path -Leaf) $($result.LineNumber) $($result.Index) $($result.InputObject.Ms)" | Should -Be 'requests.csv 1202 1200 9000'
        $result | Out-String | Should -Match 'requests.csv:1202>'
    }

    It 'takes field kinds from a known format' {
        $detector = New-AceDetector
        Add-AcePoint $detector TestDrive:/access.log -ExcludeProperty Client
        $detector.Fields | Where-Object Reason -Like '*Apache*' | ForEach-Object { "$($_.Name) $($_.Kind)" } |
            Should -Be 'Method Category', 'Url Url', 'Protocol Category', 'Status Category', 'Bytes Number'
        Remove-AcePoint $detector -Path TestDrive:/access.log -ErrorAction Stop
        $detector.PointCount | Should -Be 0
    }

    It 'names the line of a value that is not of its kind' {
        (Get-Content TestDrive:/requests.csv) -replace '"9000"', '"soon"' | Set-Content TestDrive:/bad.csv
        { Find-AceAnomaly TestDrive:/bad.csv -ErrorAction Stop } | Should -Throw "*bad.csv, line 1202: 'soon' in field 'Ms'*" -ErrorId 'InvalidValue,*'
    }
}

Describe '-Wait' {
    It 'follows a growing file until it is stopped' {
        $path = Join-Path $TestDrive 'live.log'
        Set-Content $path 'first'
        $output = [Management.Automation.PSDataCollection[psobject]]::new()
        $shell = [powershell]::Create().AddScript("Import-Module '$PSScriptRoot/../../Ace.psd1'; Import-AceLog '$path' -Wait")
        try {
            $null = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]::new(), $output)
            foreach ($count in 1, 2) {
                for ($tries = 0; $output.Count -lt $count -and $tries -lt 600; $tries++) { Start-Sleep -Milliseconds 50 }
                if ($count -eq 1) { Add-Content $path 'second' }
            }

            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
            $shell.InvocationStateInfo.State | Should -Be 'Stopped'
            $output[0].Message, $output[1].Message | Should -Be 'first', 'second'
        }
        finally {
            $shell.Dispose()
        }
    }
}
