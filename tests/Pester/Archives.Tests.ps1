BeforeDiscovery {
    $hasEventLog = $env:ACE_DATA -and (Test-Path "$env:ACE_DATA/formats/evtx-System-plaso.evtx")
    $hasPackers = -not ('xz', 'zstd', 'zip').Where({ -not (Get-Command $_ -ErrorAction Ignore) })
}

BeforeAll {
    . $PSScriptRoot/Helpers.ps1

    function New-Folder([string] $Name, [hashtable] $Files) {
        $folder = (New-Item "$TestDrive/$Name" -ItemType Directory).FullName
        foreach ($file in $Files.GetEnumerator()) {
            $null = New-Item "$folder/$($file.Key)" -Force -Value "$($file.Value -join "`n")`n"
        }

        $folder
    }

    function New-Zip([string] $Folder) {
        Remove-Item "$Folder.zip" -ErrorAction Ignore
        [IO.Compression.ZipFile]::CreateFromDirectory($Folder, "$Folder.zip")
        "$Folder.zip"
    }

    $binary = [Ace.Models].Assembly.Location
    $requests = New-Requests 1500 | ConvertTo-Csv
}

Describe 'A folder' {
    BeforeAll {
        $logs = New-Folder logs @{ 'app.log' = 'three'; 'app.log.1' = 'two'; 'app.log.10' = 'one'; 'sub[1]/b.log' = 'four' }
    }

    It 'gives its files and those of its subfolders, oldest rotation first' {
        (Import-AceLog $logs).Message | Should -Be 'one', 'two', 'three', 'four'
        (Import-AceLog -LiteralPath "$logs/sub[1]").Message | Should -Be 'four'
        (Import-AceLog $logs, "$logs/app.log").Count | Should -Be 4
    }

    It 'is not entered by a wildcard' {
        (Import-AceLog "$logs/*").Message | Should -Not -Contain 'four'
    }

    It 'gives each file once when it is piped with its files' {
        (Get-ChildItem $logs -Recurse | Import-AceLog).Message | Sort-Object | Should -Be 'four', 'one', 'three', 'two'
    }

    It 'passes over binary files with one warning, and goes on after a bad file' {
        $mixed = New-Folder mixed @{ 'z.log' = 'last' }
        1..5 | ForEach-Object { Copy-Item $binary "$mixed/$_.dll" }
        [IO.File]::WriteAllBytes("$mixed/cut.gz", [byte[]](0x1F, 0x8B, 8))
        $records = Import-AceLog $mixed -WarningVariable warnings -ErrorVariable errors -WarningAction SilentlyContinue -ErrorAction SilentlyContinue
        $records.Message | Should -Be 'last'
        $warnings.Message | Should -Be 'Passed over what is no log: 1.dll, 2.dll, 3.dll and 2 more, which -Verbose lists.'
        $errors.FullyQualifiedErrorId | Should -BeLike 'UnreadableFile,*'
    }

    It 'may hold the state of its own search' {
        $folder = New-Folder scheduled @{ 'a.csv' = $requests }
        $counts = 1, 2 | ForEach-Object { @(Find-AceAnomaly $folder -StatePath "$folder/state.ace" -All -WarningAction Stop).Count }
        $counts | Should -Be 1500, 0
    }

    It 'is still no model file' {
        { Import-AceModel $logs -ErrorAction Stop } | Should -Throw -ErrorId 'NotAFile,*'
    }

    It 'shows new files and archives under -Wait' {
        $folder = New-Folder watched @{ 'a.log' = 'first' }
        $zip = New-Zip (New-Folder late @{ 'c.log' = 'third' })
        $steps = { $null = New-Item "$folder/new/b.log" -Force -Value "second`n" }, { Move-Item $zip $folder }, {}
        $output = [Management.Automation.PSDataCollection[psobject]]::new()
        $shell = [powershell]::Create().AddScript("Import-Module '$PSScriptRoot/../../Ace.psd1'; Import-AceLog '$folder' -Wait")
        try {
            $null = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]::new(), $output)
            foreach ($count in 1..3) {
                for ($tries = 0; $output.Count -lt $count -and $tries -lt 600; $tries++) { Start-Sleep -Milliseconds 50 }
                & $steps[$count - 1]
            }

            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(30000) | Should -BeTrue
            $output.ReadAll().Message | Should -Be 'first', 'second', 'third'
        }
        finally {
            $shell.Dispose()
        }
    }
}

Describe 'An archive' {
    BeforeAll {
        $bundle = New-Folder bundle @{ 'web1/requests.csv' = $requests; 'web2/requests.csv' = $requests + '"GET","9000","1000"' }
        $zip = New-Zip $bundle
    }

    It 'names the member and the line of an anomaly' {
        $worst = Find-AceAnomaly $zip -Top 1
        $worst.Path, $worst.LineNumber | Should -Be "$zip/web2/requests.csv", 1502
    }

    It 'is as many files to the commands that compare files' {
        (Get-OddSketch $zip).Name | Should -Be "$zip/web1/requests.csv", "$zip/web2/requests.csv"
        (Get-OddSketch $zip -Property Ms).Count | Should -Be 2
        @(Find-NearDuplicate $zip).Count | Should -Be 1
        @(Find-NearDuplicate $bundle).Count | Should -Be 1
    }

    It 'is learned once with -StatePath' {
        $search = { @(Find-AceAnomaly $args[0] -StatePath "$TestDrive/zip.ace" -All).Count }
        & $search $zip | Should -Be 3001
        & $search (Copy-Item $zip "$TestDrive/copy.zip" -PassThru).FullName | Should -Be 0
        Add-Content "$bundle/web2/requests.csv" '"GET","40","1000"'
        & $search (New-Zip $bundle) | Should -Be 1
    }

    It 'that is cut off gives its first records and an error' {
        $bytes = [IO.File]::ReadAllBytes($zip)
        [IO.File]::WriteAllBytes("$TestDrive/cut.zip", $bytes[0..($bytes.Length * 0.75)])
        (Import-AceLog "$TestDrive/cut.zip" -ErrorVariable errors -ErrorAction SilentlyContinue).Count | Should -BeGreaterThan 1500
        "$($errors[-1])" | Should -BeLike '*cut.zip/web?/requests.csv: The zip data is cut off*'
    }

    It 'that is encrypted says so' -Skip:(-not $hasPackers) {
        zip -qj -P word "$TestDrive/secret.zip" "$bundle/web1/requests.csv"
        { Import-AceLog "$TestDrive/secret.zip" -ErrorAction Stop } | Should -Throw -ErrorId 'EncryptedFile,*'
    }

    It 'loads a library only when its kind of file is met' -Skip:(-not $hasPackers) {
        $file = "$(New-Folder packed @{ 'a.log' = 'one' })/a.log"
        xz -k $file
        zstd -q $file
        $loaded = "[AppDomain]::CurrentDomain.GetAssemblies().GetName().Name -match '^(SharpCompress|ZstdSharp)$' -join '+'"
        $process = Start-Pwsh "'$file', '$zip', '$file.zst', '$file.xz' | % { `$null = Import-AceLog `$_; '[' + ($loaded) + ']' }"
        -split $process.StandardOutput.ReadToEnd() | Should -Be '[]', '[]', '[ZstdSharp]', '[ZstdSharp+SharpCompress]'
    }
}

Describe 'A Windows event log' -Skip:(-not $hasEventLog) {
    BeforeAll {
        $log = "$env:ACE_DATA/formats/evtx-System-plaso.evtx"
        $events = Import-AceLog $log
    }

    It 'gives its events with their times, levels and data' {
        $events.Count, $events[0].Time.ToString('s'), $events[0].param2 | Should -Be 5009, '2010-11-21T03:55:59', 'stopped'
        $events.Where({ $_.Level -in 'Error', 'Critical' }).Count | Should -Be 16
    }

    It 'is judged by what an event is, and not by its ids, from a file or the pipeline' {
        $detector = New-AceDetector
        Add-AcePoint $detector -Path $log -WarningAction Stop
        Get-UsedFields $detector | Should -Be 'Body', 'Id', 'Level', 'LogName', 'MachineName', 'Source', 'UserId'
        ($events | Find-AceAnomaly -Top 5).Index | Should -Be (Find-AceAnomaly $log -Top 5 -WarningAction Stop).Index
    }

    It 'has its data judged when that is named' {
        Get-UsedFields (New-Learned $events.Where({ $_.Id -eq 7036 }) @{ Property = 'param1', 'param2' }) | Should -Be 'param1', 'param2'
    }

    It 'is read by the other families too' {
        (Find-HeavyEntity $log)[0].Pattern | Should -BeLike '*Service Control Manager*'
        (Get-OddSketch $log).ItemCount | Should -BeGreaterThan 100
    }

    It 'loses only a damaged chunk' {
        $bytes = [IO.File]::ReadAllBytes($log)
        $bytes[200000] = $bytes[200000] -bxor 1
        [IO.File]::WriteAllBytes("$TestDrive/damaged.evtx", $bytes)
        (Import-AceLog "$TestDrive/damaged.evtx" -ErrorVariable errors -ErrorAction SilentlyContinue).Count | Should -Be (5009 - 170)
        $errors.FullyQualifiedErrorId | Should -BeLike 'DamagedChunk,*'
        "$errors" | Should -BeLike '*Chunk 3 is damaged*Records lost: 276 to 445.'
    }

    It 'goes on from its last record with -StatePath' {
        $bytes = [IO.File]::ReadAllBytes($log)
        $search = { @(Find-AceAnomaly "$TestDrive/live.evtx" -StatePath "$TestDrive/events.ace" -All -ErrorAction SilentlyContinue).Count }
        [IO.File]::WriteAllBytes("$TestDrive/live.evtx", $bytes[0..(4096 + 3 * 65536 - 1)])
        & $search | Should -Be 445
        [IO.File]::WriteAllBytes("$TestDrive/live.evtx", $bytes)
        (& $search), (& $search) | Should -Be (5009 - 445), 0
    }
}
