BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    $inputs = (Resolve-Path "$PSScriptRoot/../OddInputs").Path
    $PSDefaultParameterValues = @{ 'Import-AceLog:ErrorAction' = 'Stop' }

    function Read-Text($Text, $Name = 'app.log', $Options = @{}) {
        [IO.File]::WriteAllText("$TestDrive/$Name", $Text)
        Import-AceLog "$TestDrive/$Name" @Options
    }

    function Get-Gzip($Text) {
        $packed = [IO.MemoryStream]::new()
        $gzip = [IO.Compression.GZipStream]::new($packed, [IO.Compression.CompressionLevel]::Fastest)
        $gzip.Write([Text.Encoding]::UTF8.GetBytes($Text))
        $gzip.Dispose()
        $packed.ToArray()
    }
}

Describe 'Tables' {
    It 'keeps addresses as text, and lets them prove nothing about other numbers' {
        $records = Import-AceLog $inputs/addresses.csv
        $records.Server | Should -BeExactly '172.116.200.101', '172.116.200.102', '172.116.200.101'
        $records.Seconds | Should -Be 0.25, 1.75, 3.125
    }

    It 'keeps an address as text in <Name>' -ForEach @(
        @{ Name = 'JSON'; Text = '{"ip":"192.168.100.200"}' }
        @{ Name = 'IIS'; Text = "#Fields: ip n`n192.168.100.200 1" }
        @{ Name = 'logfmt'; Text = 'ip=192.168.100.200 n=1' }
        @{ Name = 'a German table'; Text = "ip;n`n192.168.100.200;1,5" }
    ) {
        (Read-Text $Text).ip | Should -BeExactly '192.168.100.200'
    }

    It 'still reads grouped thousands that look like an address' {
        $sizes = (Read-Text "size;n`n1.100.200.100;1`n2.100.150.250;2`n2.345.678.900;2" 'a.csv').size
        $sizes | Should -Be 1100200100, 2100150250, 2345678900
    }

    It 'reads typeperf''s output, without its last words' {
        (Import-AceLog $inputs/typeperf.csv).Time.ForEach('ToString', 'yyyy-MM-dd') | Should -Be '2026-05-04', '2026-05-04'
    }

    It 'reads a header that starts with #, and passes over a comment above one' {
        $records = Import-AceLog $inputs/hash-header.csv
        $records.'# of retries' + $records.Ms | Should -Be 0, 2, 1, 21, 48, 33
        (Read-Text "# by ann,in March`nn,ms`n1,2" 'a.csv').ms | Should -Be 2
    }

    It 'leaves out a row of units and a row of totals, and names them' {
        $records = Import-AceLog $inputs/totals-and-units.csv -WarningVariable warnings -WarningAction SilentlyContinue
        $records.Runtime + $records.Size | Should -Be 12, 7, 3, 300, 120, 15
        $records[0].Runtime | Should -BeOfType int
        "$warnings" | Should -BeLike '*Line 2 *,s,MB*Line 6 *Total,22,435'
    }

    It 'takes a row of dashes for units' {
        (Read-Text "job,ms`n,-`na,1`nb,2" 'a.csv' @{ WarningAction = 'Ignore' }).ms | Should -Be 1, 2
    }

    It 'keeps Total where it is one of a column''s values' {
        (Read-Text "disk,ms`nC,1`nTotal,1`nC,2`nTotal,2" 'a.csv').ms | Should -Be 1, 1, 2, 2
    }

    It 'reads serial dates, but not a duration of the same size' {
        $record = Read-Text "Date,ResponseTime`n46083.416667,46083" 'a.csv'
        $record.Date.ToString('s'), $record.ResponseTime | Should -Be '2026-03-02T10:00:00', 46083
    }

    It 'does not take a time of day written as one number for a serial date' {
        (Read-Text "Time,n`n$((40000..40020).ForEach({ "$_,1`n" }))" 'a.csv').Time[0] | Should -Be 40000
        { @{ Time = 40000 } | Measure-AceWindow -ErrorAction Stop } | Should -Throw '*-TimeProperty*'
    }

    It 'reads full-width digits' {
        $record = Read-Text "when,ms`n２０２６-０３-０２ １０:００:００,１２．５" 'a.csv'
        $record.when.ToString('s'), $record.ms | Should -Be '2026-03-02T10:00:00', 12.5
    }

    It 'says so when a file is <Said>' -ForEach @(@{ Text = ''; Said = 'empty' }, @{ Text = "a,b`n"; Said = 'no records' }) {
        Set-Content "$TestDrive/none.csv" $Text -NoNewline
        foreach ($options in @{}, @{ StatePath = "$TestDrive/$Said.ace" }) {
            Find-AceAnomaly "$TestDrive/none.csv" @options -WarningVariable warnings -WarningAction SilentlyContinue
            "$warnings" | Should -Match "$Said|no records"
        }
    }

    It 'says so when the pipeline is empty' {
        @() | Find-AceAnomaly -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*no records*'
    }
}

Describe 'Line formats' {
    It 'reads W3C with tabs and a doubled quote' {
        (Import-AceLog $inputs/w3c-tabs.log).'x-reason' | Should -Be 'item "A7" is gone', $null
        (Read-Text "#Fields: a b c`nx y`t`t3").a | Should -Be 'x y'
    }

    It 'reads half a surrogate pair' {
        (Import-AceLog $inputs/cut-emoji.jsonl).note | Should -BeExactly 'fine', "trimmed $([char]0xFFFD)"
    }

    It 'does not make a field of each id that is used as a key' {
        0..2999 | ForEach-Object { "{`"ms`":$($_ -eq 2500 ? 9000 : 40 + $_ * 7 % 15),`"user$_`":1}" } | Set-Content "$TestDrive/keys.jsonl"
        $detector = New-AceDetector
        Add-AcePoint $detector "$TestDrive/keys.jsonl" -WarningAction Ignore
        Get-UsedFields $detector | Should -Be 'ms'
        (Find-AceAnomaly "$TestDrive/keys.jsonl" -WarningVariable warnings -WarningAction SilentlyContinue).Index | Should -Be 2500
        $warnings.Count | Should -Be 1
    }

    It 'reads through colour codes' {
        $records = Import-AceLog $inputs/coloured.log
        $records[0].PSObject.Properties.Name + $records.ms | Should -Be 'level', 'task', 'ms', 12, 15, 11
        (Read-Text "`e[32mMay  4 08:00:00`e[0m web app: up").Program | Should -Be 'app'
    }

    It 'reads any user name in an access log' {
        $records = Import-AceLog $inputs/access-odd-users.log
        $records.Count, $records[0].User, $records[1].User | Should -Be 10, 'op[s', 'a"b'
    }

    It 'keeps a progress bar in its line, and reads odd hosts' {
        $results = Find-AceAnomaly $inputs/syslog-progress.log -All -ErrorAction Stop -WarningAction Ignore
        $results.LineNumber | Should -Be 1, 2, 3, 4
        $results.InputObject.Host + $results.InputObject.Program | Should -Be '_gateway', '::1', 'web2', 'web2', 'fetch', 'fetch', 'fetch', 'fetch'
        $results[0].InputObject.Message | Should -BeExactly "20%`r60%`r100%"
    }

    It 'undoes the escapes of Zeek and logfmt, but not a Windows path' {
        (Read-Text "#separator \x09`n#fields`ta`tb`n#types`tstring`tset[string]`nx\x09caf\xc3\xa9\\`ta\x2cb,c") |
            ForEach-Object { $_.a; $_.b } | Should -BeExactly "x`tcafé\", 'a,b', 'c'
        (Read-Text 'a="x\ny\t\u00e9" b="C:\new\temp"') | ForEach-Object { $_.a, $_.b } | Should -BeExactly "x`ny`té", 'C:\new\temp'
    }

    It 'knows the journal as <Form>' -ForEach @(
        @{ Form = 'json-pretty'; Entry = "{`n`t`"__CURSOR`" : `"s`",`n`t`"MESSAGE`" : `"up`"`n}`n" }
        @{ Form = 'json-seq'; Entry = "`u{1e}{`"__CURSOR`":`"s`",`"MESSAGE`":`"up`"}`n" }
    ) {
        $records = Read-Text ($Entry * 2)
        $records.MESSAGE + $records[0].PSTypeNames[0] | Should -Be 'up', 'up', 'Ace.Log.Journald'
    }
}

Describe 'Bytes' {
    It 'reads joined gzip members with no last line end, and tells when the last is cut' {
        $bytes = (Get-Gzip "one is here`n") + (Get-Gzip 'two is here')
        [IO.File]::WriteAllBytes("$TestDrive/a.gz", $bytes)
        (Import-AceLog "$TestDrive/a.gz").Message | Should -Be 'one is here', 'two is here'
        [IO.File]::WriteAllBytes("$TestDrive/a.gz", $bytes[0..($bytes.Count - 2)])
        { Import-AceLog "$TestDrive/a.gz" } | Should -Throw '*cut off*'
    }

    It 'takes -Encoding <Name>' -ForEach @(@{ Name = 'ansi'; Page = 1251 }, @{ Name = 'oem'; Page = 866 }, @{ Name = 'default'; Page = 65001 }) {
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'ru-RU'
            [IO.File]::WriteAllBytes("$TestDrive/a.log", [Text.Encoding]::GetEncoding($Page).GetBytes('Память'))
            (Import-AceLog "$TestDrive/a.log" -Encoding $Name).Message | Should -BeExactly 'Память'
        }
        finally {
            [cultureinfo]::CurrentCulture = $culture
        }
    }

    It 'reads past <Size> zeros at the <Place>' -ForEach @(
        foreach ($size in 70KB, 3MB) { 'start', 'middle', 'end' | ForEach-Object { @{ Size = $size; Place = $_ } } }
    ) {
        $zeros = @{ $Place = [string]::new([char]0, $Size) }
        (Read-Text "$($zeros.start)n=1 m=0`n$($zeros.middle)n=2 m=0`n$($zeros.end)").n | Should -Be 1, 2
    }
}
