BeforeDiscovery {
    $hasBrowser = [bool](Get-Command chromium -ErrorAction Ignore)
}

BeforeAll {
    & "$PSScriptRoot/../../examples/Save-SampleFile.ps1" $TestDrive
    $results = Find-AceAnomaly "$TestDrive/requests.csv" -All
    $attack = "</script><script>document.title='run'</script><img src=x onerror=document.title='run'><!--`e]0;x`a"

    function Get-Points($Page) {
        [regex]::Match((Get-Content $Page -Raw), 'id="points">(.+?)</script>').Groups[1].Value | ConvertFrom-Json
    }

    function Get-Section($Page, $Id) {
        [regex]::Match((Get-Content $Page -Raw), "(?s)<section id=`"$Id`">.+?</section>").Value
    }

    # The page after its script has run, and what it wrote to the console.
    function Open-Page($Page) {
        $options = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'
        $options += [Environment]::IsPrivilegedProcess ? @('--no-sandbox') : @()
        $said = chromium @options "--user-data-dir=$TestDrive/browser" --enable-logging=stderr --dump-dom ([uri]::new($Page, 'Absolute').AbsoluteUri) 2>&1
        @{ Dom = $said.Where({ $_ -is [string] }) -join "`n"; Console = $said.Where({ $_ -isnot [string] -and "$_" -match 'CONSOLE' }) }
    }
}

Describe 'Find-AceAnomaly -All' {
    It 'gives every record in order, and the same anomalies, <Name>' -ForEach @(
        @{ Name = 'by default'; Options = @{} }, @{ Name = 'in groups'; Options = @{ GroupBy = 'Path' } }, @{ Name = 'with a half-life'; Options = @{ HalfLife = 5000 } }
    ) {
        $all, $anomalies = (Find-AceAnomaly "$TestDrive/requests.csv" -All @Options), (Find-AceAnomaly "$TestDrive/requests.csv" @Options)
        "$($all.Index)" | Should -Be "$(0..4999)"
        $all.Where({ $_.IsAnomaly }).ForEach({ "$($_.Index) $($_.Score) $_" }) | Should -Be ($anomalies | Sort-Object Index).ForEach({ "$($_.Index) $($_.Score) $_" })
        $all.Where({ $_.Status -ne 'WarmingUp' -and $_.IsAnomaly -ne ($_.Score -ge $_.Threshold) }) | Should -BeNullOrEmpty
    }

    It 'keeps the state as it was if the records were not all taken' {
        $null = Find-AceAnomaly "$TestDrive/requests.csv" -All -StatePath "$TestDrive/s.ace" | Select-Object -First 10
        Find-AceAnomaly "$TestDrive/requests.csv" -All -StatePath "$TestDrive/s.ace" | Should -HaveCount 5000
        Find-AceAnomaly "$TestDrive/requests.csv" -All -StatePath "$TestDrive/s.ace" | Should -BeNullOrEmpty
    }

    It 'has no threshold where another rule decides, and takes no -Top' {
        (1..50 | Find-AceAnomaly -All -Sigma 1)[0].Threshold | Should -BeNull
        { 1..50 | Find-AceAnomaly -All -Top 1 } | Should -Throw -ErrorId 'InvalidSetting,*'
    }
}

Describe 'Export-AceReport' {
    It 'charts every result at its time, and lists the worst first' {
        $results | Export-AceReport "$TestDrive/r.html" -Top 2
        $points, $worst = (Get-Points "$TestDrive/r.html"), ($results | Sort-Object Score -Descending -Top 3)
        $points.isTime, $points.x.Count, $points.x[1] | Should -Be $true, 5000, ([DateTimeOffset]'2026-03-02T08:00:07Z').ToUnixTimeSeconds()
        $points.anomalies[1200], $points.ordinary[7], $points.thresholds[7] | Should -Be ($results[1200].Score, $results[7].Score, $results[7].Threshold).ForEach({ [Math]::Round($_, 2) })
        [regex]::Matches((Get-Section "$TestDrive/r.html" anomalies), 'line (\d+)').ForEach({ $_.Groups[1].Value }) | Should -Be $worst[0, 1].LineNumber
        Get-Section "$TestDrive/r.html" fields | Should -Match '>Ms<'
    }

    It 'makes the same page of results that came through a job' {
        $mixed = @($results[1150..1250]; Find-HeavyEntity "$TestDrive/app.log"; Get-Content "$TestDrive/app.log" -Head 50 | Find-NearDuplicate -Group -Threshold 0.5; 'a b c', 'a b c' | Find-NearDuplicate)
        $mixed | Export-AceReport "$TestDrive/live.html"
        $mixed | Export-Clixml "$TestDrive/r.xml"
        Export-AceReport "$TestDrive/copied.html" -InputObject (Import-Clixml "$TestDrive/r.xml")
        Get-Content "$TestDrive/copied.html" -Raw | Should -BeExactly (Get-Content "$TestDrive/live.html" -Raw)
        'fields', 'entities', 'duplicates' | ForEach-Object { Get-Section "$TestDrive/live.html" $_ | Should -Match '<tr><td' }
    }

    It 'goes by record where there are no times, and says why if some were expected' {
        1..100 | ForEach-Object { $_ % 9 } | Find-AceAnomaly -All | Export-AceReport "$TestDrive/r.html" -WarningAction Stop
        (Get-Points "$TestDrive/r.html").x | Should -Be (0..99)
        $dated = 1..100 | ForEach-Object { @{ Time = '03/02/2026 10:00'; Ms = $_ % 9 } } | Find-AceAnomaly -All
        $dated | Export-AceReport "$TestDrive/r.html" -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*by record*-Culture*'
        $dated | Export-AceReport "$TestDrive/r.html" -Culture de-DE
        (Get-Points "$TestDrive/r.html").x[0] | Should -Be ([DateTimeOffset]'2026-02-03T10:00Z').ToUnixTimeSeconds()
    }

    It 'writes a page and warns when it is given nothing' {
        @() | Export-AceReport "$TestDrive/empty.html" -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*empty*-All*'
        "$TestDrive/empty.html" | Should -FileContentMatch 'nothing was found, or the search failed'
    }

    It 'names its log, and is kept when a search that must not fail does' {
        $results | Export-AceReport "$TestDrive/kept.html"
        { Find-AceAnomaly "$TestDrive/missing.log" -All -ErrorAction Stop | Export-AceReport "$TestDrive/kept.html" } | Should -Throw
        "$TestDrive/kept.html" | Should -FileContentMatch 'Of requests.csv'
    }

    It 'refuses <Id>, and changes no file' -ForEach @(
        @{ Id = 'NotAResult'; Run = { $results | Select-Object Score | Export-AceReport "$TestDrive/new.html" } }
        @{ Id = 'FileExists'; Run = { Export-AceReport "$TestDrive/app.log" } }
        @{ Id = 'FileExists'; Run = { $results | Export-AceReport "$TestDrive/kept.html" -NoClobber } }
        @{ Id = 'PathNotFound'; Run = { $results | Export-AceReport "$TestDrive/no/new.html" } }
    ) {
        Set-Content "$TestDrive/kept.html" 'kept'
        $before = (Get-ChildItem $TestDrive -File | Get-FileHash).Hash
        $Run | Should -Throw -ErrorId "$Id,*"
        (Get-ChildItem $TestDrive -File | Get-FileHash).Hash | Should -Be $before
    }

    It 'draws in Chromium, fetches nothing, and shows an attack in a log as text' -Skip:(-not $hasBrowser) {
        $records = 1..300 | ForEach-Object { [pscustomobject]@{ "<b>$attack" = $_ -eq 200 ? $attack : 'fine'; Ms = $_ % 9 } }
        & { $records | Find-AceAnomaly -All; $attack, $attack | Find-HeavyEntity; $attack, $attack | Find-NearDuplicate -Group } | Export-AceReport "$TestDrive/r.html" -Title "</title>$attack"
        $page = Open-Page "$TestDrive/r.html"
        $page.Console | Should -BeNullOrEmpty
        $page.Dom | Should -Match '(?s)id="chart"><div class="uplot.+?<canvas width="[1-9].+?Threshold'
        $page.Dom | Should -Not -Match '<title>run|<img|<link|\x1b'
        [regex]::Matches($page.Dom, '<script').Count | Should -Be 2
        'fields', 'anomalies', 'entities', 'duplicates' | ForEach-Object { [regex]::Match($page.Dom, "(?s)<section id=`"$_`">.+?</section>").Value | Should -Match '&lt;/script&gt;' }
    }
}

Describe 'The terminal' {
    It 'gets no control character from a log through <_>' -ForEach @(
        { $records | Find-AceAnomaly -Top 2 }
        { ($records | Find-AceAnomaly -Top 1).Causes }
        { $d = New-AceDetector -Property "k`e]0;x`a"; $records | Add-AcePoint $d; $d; $d.Fields }
        { $records | Export-Csv "$TestDrive/odd.csv"; Import-AceLog "$TestDrive/odd.csv" }
        { Set-Content "$TestDrive/odd.log" $attack; Import-AceLog "$TestDrive/odd.log" }
        { $records | Measure-AceWindow -By "k`e]0;x`a" }
        { $t = New-HeavyEntityTracker; $records | Add-HeavyEntityPoint $t; $t; Find-HeavyEntity -Tracker $t; $records | Test-HeavyEntity $t }
        { Compare-HeavyEntity ($attack, $attack | Find-HeavyEntity) ('a b', 'a b' | Find-HeavyEntity) }
        { $attack, $attack | Find-NearDuplicate; $attack, $attack | Find-NearDuplicate -Group; Get-OddSketch -Text a -Name $attack }
        { $records | Find-AngleOutlier; $records | Get-TensorSketch }
        { $c = $records | New-SketchClassifier -Label "k`e]0;x`a"; $c; $records | Get-SketchPrediction $c }
    ) {
        $records = 1..60 | ForEach-Object { [pscustomobject]@{ "k`e]0;x`a" = $_ -eq 30 ? "b$attack" : $attack; Time = '2026-01-01T00:00:00Z'; Ms = $_ % 7 } }
        $results = & $_ 3>$null
        $results | Should -Not -BeNullOrEmpty
        $results | ForEach-Object { $_ | Out-String -Width 4000 } | Should -Not -Match '\x07|\x1b\]'
        $results | Where-Object { $_.GetType().Namespace -eq 'Ace.PowerShell' } | ForEach-Object { $_ | Format-List | Out-String -Width 4000 } | Should -Not -Match '\x07|\x1b\]'
    }
}
