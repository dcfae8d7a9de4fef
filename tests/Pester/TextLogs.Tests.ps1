BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    . $PSScriptRoot/Format1Records.ps1
    $crash = '2026-03-02 11:00:00,000 ERROR [main] shop.Pay - Could not take the card', 'System.TimeoutException: No answer', '   at Shop.Pay.Take()', '   at Shop.Main()'
    $calm = New-LogLines 2500 1
    $calm | Set-Content TestDrive:/calm.log
    $calm[0..999] + $crash + '2026-03-02 11:00:01,000 INFO  [main] shop.Db - Query 7 took 52000 ms' + $calm[1000..2499] | Set-Content TestDrive:/app.log
}

Describe 'A text log' {
    It 'gives a record with its trace, in UTC' {
        Set-Content TestDrive:/serilog.log '2026-05-04 08:00:01.870 +02:00 [ERR] Shop.Cart: Could not store', 'System.Exception: x', '2026-05-04 08:00:02.005 +02:00 [WRN] Shop.Cart: Again'
        $first, $second = Import-AceLog TestDrive:/serilog.log
        $first.Time.ToString('o') | Should -Be '2026-05-04T06:00:01.8700000Z'
        $first.Level, $first.Source, $first.Body, $second.Level | Should -Be 'Error', 'Shop.Cart', "Could not store`nSystem.Exception: x", 'Warning'
        $first.PSTypeNames[0] | Should -Be 'Ace.Log.Text'
    }

    It 'has one anomaly for a trace and one for a slow query, from <_>' -ForEach 'a file', 'records', 'raw lines', 'another process' {
        $found = switch ($_) {
            'a file' { Find-AceAnomaly TestDrive:/app.log }
            'records' { Import-AceLog TestDrive:/app.log | Find-AceAnomaly }
            'raw lines' { Get-Content TestDrive:/app.log | ConvertFrom-AceLog | Find-AceAnomaly }
            'another process' { Import-AceLog TestDrive:/app.log | Export-Clixml TestDrive:/app.xml; Import-Clixml TestDrive:/app.xml | Find-AceAnomaly }
        }
        $found.Index | Sort-Object | Should -Be 1000, 1001
        ($found | Where-Object Index -eq 1001).Reason | Should -Match '^Body has 52000 ms, usually \d+ to \d+ ms'
    }

    It 'has entities that its threads do not split' {
        (Find-HeavyEntity TestDrive:/app.log).Pattern | Sort-Object | Should -Be 'Query <*> took <*> ms', 'Stored basket <*>'
    }

    It 'is still judged by its whole lines with -Property Message' {
        $detector = New-AceDetector -Property Message
        Add-AcePoint $detector TestDrive:/calm.log
        $detector.Fields | Where-Object Kind -eq Text | ForEach-Object Name | Should -Be 'Message'
    }

    It 'is counted by time and level, without its banner' {
        Set-Content TestDrive:/banner.log ('Shop 2.1', $crash, $calm[0..9] | Write-Output)
        $counts = Measure-AceWindow TestDrive:/banner.log -Interval '1d' -By Level -WarningVariable warned -WarningAction SilentlyContinue -ErrorAction Stop
        $counts.Total, $counts.'Level=Error' | Should -Be 11, 1
        "$warned" | Should -Match 'banner'
    }

    It 'takes its zone as <Zone>' -ForEach @(@{ Zone = 'W. Europe Standard Time' }, @{ Zone = '+01:00' }) {
        ($crash | ConvertFrom-AceLog -TimeZone $Zone).Time.Hour | Should -Be 10
    }

    It 'takes its zone as Europe/Berlin, or says that the system knows no such names' {
        $read = { $crash | ConvertFrom-AceLog -TimeZone Europe/Berlin }
        if (Get-TimeZone -Id Europe/Berlin -ErrorAction Ignore) {
            (& $read).Time.Hour | Should -Be 10
        }
        else {
            $read | Should -Throw '*knows no names like Europe/Berlin*'
        }
    }

    It 'refuses a zone that is none' {
        { Import-AceLog TestDrive:/app.log -TimeZone Mars } | Should -Throw '*Europe/Berlin*'
    }

    It 'keeps a record whole that the end of a run cuts' {
        $run = { Find-AceAnomaly TestDrive:/live.log -StatePath TestDrive:/live.ace }
        Set-Content TestDrive:/live.log ($calm + $crash[0..1])
        & $run | Should -BeNullOrEmpty
        Add-Content TestDrive:/live.log ($crash[2..3] + $calm[0])
        $found = & $run
        $found.InputObject.Message | Should -Be ($crash -join "`n")
        & $run | Should -BeNullOrEmpty
        (Import-AceModel TestDrive:/live.ace).PointCount | Should -BeIn 2501, 2502
    }

    It 'is read a line at a time by a detector that learned it so' {
        $detector = New-AceDetector
        Add-AcePoint $detector TestDrive:/calm.log -Format Text
        (Test-AceAnomaly $detector TestDrive:/app.log).Count | Should -Be 2505
    }

    It 'is read by a format 1 detector as it was, after <_> records' -ForEach 300, 2500 {
        $detector = Import-AceModel "$PSScriptRoot/../Fixtures/format1/text-$_.ace"
        Test-AceAnomaly $detector TestDrive:/app.log -AnomalyOnly -WarningAction Stop | ForEach-Object { "$($_.LineNumber) $($_.Estimate)" } |
            Should -Be (Get-Content "$PSScriptRoot/../Fixtures/format1/text-$_.txt")
        (Import-AceLog TestDrive:/app.log | Test-AceAnomaly $detector -AnomalyOnly -WarningAction Stop).Index | Should -Be 1000
    }
}

Describe 'A format file' {
    BeforeAll {
        $null = New-Item TestDrive:/formats -ItemType Directory
        $page = Get-Content "$PSScriptRoot/../../docs/formats.md" -Raw
        Set-Content TestDrive:/formats/till.json ([regex]::Match($page, '(?s)```json\r?\n(.*?)```').Groups[1].Value)
        Set-Content TestDrive:/till.log '7|till4|2026-03-02 09:15:02|1500|Card was refused'
    }

    It 'from the manual gives typed fields' {
        $record = Import-AceLog TestDrive:/till.log -FormatPath TestDrive:/formats/till.json
        $record.Level, $record.Source, $record.Took, $record.Body | Should -Be 'Error', 'till4', ([timespan]'0:0:1.5'), 'Card was refused'
    }

    It 'is found through ACE_FORMAT_PATH' {
        try {
            $env:ACE_FORMAT_PATH = "$TestDrive/formats"
            (Import-AceLog TestDrive:/till.log).PSTypeNames[0] | Should -Be 'Ace.Log.Till'
        }
        finally { $env:ACE_FORMAT_PATH = $null }
    }

    It 'that is missing stops the command' {
        { Import-AceLog TestDrive:/till.log -FormatPath TestDrive:/none.json } | Should -Throw '*none.json*'
    }
}

Describe 'What a search shows' {
    It 'is one line, off the output stream, when it finds nothing' {
        Find-AceAnomaly TestDrive:/calm.log -InformationVariable note -InformationAction SilentlyContinue -WarningAction Stop | Should -BeNullOrEmpty
        "$note" | Should -Be 'No anomalies: 2,500 records were read. They were judged by Level, Source, Body.'
    }

    It 'wraps at words, also where PowerShell would not' {
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'sv-SE'
            $found = Find-AceAnomaly TestDrive:/app.log
            $shown = $found | Out-String -Width ([Ace.PowerShell.TableWidth]::Columns)
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        -split "$($found.Reason) $($found.Summary)" | Where-Object { $_ -notin -split $shown } | Should -BeNullOrEmpty
    }
}

Describe 'The objects of a named format' {
    BeforeAll {
        $line = '2026/03/02 09:15:02 [error] 30#30: *7 upstream timed out, client: 203.0.113.9, server: shop'
        Set-Content "$TestDrive/error.log" $line, $line
        $records = Import-AceLog "$TestDrive/error.log"
    }

    It 'have their fields in order, for every command that exports them' {
        $expected = 'Time', 'Level', 'Source', 'Body', 'Message', 'ProcessId', 'Connection', 'Client', 'Server', 'Method', 'Url', 'Upstream'
        $records[1].PSTypeNames[0..2] | Should -Be 'Ace.Log.NginxError', 'Ace.Log.Text', 'Ace.Log.Record'
        ($records[1] | ConvertTo-Csv | ConvertFrom-Csv).PSObject.Properties.Name | Should -Be $expected
        ($records[1] | ConvertTo-Json | ConvertFrom-Json).PSObject.Properties.Name | Should -Be $expected
        $records[1].Connection | Should -BeOfType int
    }

    It 'can each be changed and added to' {
        $records[0].Client = 'hidden'
        $records[0] | Add-Member Note 'seen'
        $records.Client | Should -Be 'hidden', '203.0.113.9'
        $records[0].Note | Should -Be 'seen'
    }
}
