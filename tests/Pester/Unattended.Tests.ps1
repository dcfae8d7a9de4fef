BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    $manifest = (Resolve-Path "$PSScriptRoot/../../Ace.psd1").Path
    function Get-Lines($From, $Count) { ($From..($From + $Count - 1) | ForEach-Object { "n=$_ ms=$(38 + $_ * 7 % 15)`n" }) -join '' }
    function Add-Text($Path, $Text) {
        $file = [IO.File]::Open($Path, 'Append', 'Write', 'ReadWrite, Delete')
        $file.Write([Text.Encoding]::UTF8.GetBytes($Text))
        $file.Dispose()
    }

    function Set-TextAt($Path, $Position, $Text) {
        $file = [IO.File]::Open($Path, 'OpenOrCreate', 'Write', 'ReadWrite, Delete')
        $file.Position = $Position
        $file.Write([Text.Encoding]::UTF8.GetBytes($Text))
        $file.Dispose()
    }
}

Describe 'A state' {
    BeforeEach {
        $folder = (New-Item -ItemType Directory "$TestDrive/$(New-Guid)").FullName
        $log, $state = "$folder/app.log", "$folder/app.ace"
        Add-Text $log (Get-Lines 0 300)
        Find-AceAnomaly $log -StatePath $state
        Add-Text $log "n=300 ms=9000`n"
    }

    It 'that is <How> fails the script, and loses nothing' -ForEach @(
        @{ How = 'held by another program'; Share = 'None' }
        if ($IsWindows) { @{ How = 'held open for reading'; Share = 'Read' }, @{ How = 'read-only' } }
    ) {
        "Import-Module '$manifest'; Find-AceAnomaly '$log' -StatePath '$state'; exit 0" | Set-Content "$folder/check.ps1"
        $holder = $Share ? [IO.File]::Open($state, 'Open', 'Read', $Share) : $null
        (Get-Item $state).IsReadOnly = -not $Share
        $program, $arguments = Get-PwshCommand
        $null = & $program $arguments -NoProfile -File "$folder/check.ps1" 2>&1
        ${holder}?.Dispose()
        (Get-Item $state).IsReadOnly = $false
        $LASTEXITCODE | Should -Be 1
        (Find-AceAnomaly $log -StatePath $state).LineNumber | Should -Be 301
        Find-AceAnomaly $log -StatePath $state | Should -BeNullOrEmpty
    }

    It 'that <How> fails the script' -ForEach @(
        @{ How = 'is no model'; Name = 'junk.ace' }
        @{ How = 'has no folder'; Name = 'missing/state.ace' }
    ) {
        'not a model' | Set-Content "$folder/junk.ace"
        "Import-Module '$manifest'; Find-AceAnomaly '$log' -StatePath '$folder/$Name'; exit 0" | Set-Content "$folder/check.ps1"
        $program, $arguments = Get-PwshCommand
        $null = & $program $arguments -NoProfile -File "$folder/check.ps1" 2>&1
        $LASTEXITCODE | Should -Be 1
    }

    It 'that cannot be replaced says so' {
        $records = New-Requests 30
        { $records | ForEach-Object -Begin { } -Process { $_ } -End { $null = New-Item "$folder/new.ace/x" -Force } | Find-AceAnomaly -StatePath "$folder/new.ace" } |
            Should -Throw -ErrorId 'CannotSave,*'
    }

    It 'is waited for while a scanner holds it' {
        $holder = [IO.File]::Open($state, 'Open', 'Read', 'None')
        $release = [Threading.CancellationTokenSource]::new(700)
        $null = $release.Token.Register([Delegate]::CreateDelegate([Action], $holder, 'Dispose'))
        (Find-AceAnomaly $log -StatePath $state).LineNumber | Should -Be 301
    }

    It 'gives its results again after a run that was killed while they were handled' {
        (Start-Pwsh "Find-AceAnomaly '$log' -StatePath '$state' | Sort-Object | ForEach-Object { Stop-Process -Id `$PID -Force }").WaitForExit()
        (Find-AceAnomaly $log -StatePath $state -WarningAction Ignore).LineNumber | Should -Be 301
        (Get-ChildItem $folder).Name | Should -Be 'app.ace', 'app.ace.lock', 'app.log'
    }

    It 'knows its log and itself <Way>' -ForEach @(
        if ($IsWindows) { @{ Way = 'in another letter case' } } else { @{ Way = 'through a linked folder' }, @{ Way = 'by a hard link' } }
    ) {
        $other = switch -Wildcard ($Way) {
            '*case' { $folder.ToUpperInvariant() }
            '*folder' { (New-Item "$folder-link" -ItemType SymbolicLink -Target $folder).FullName }
            '*link' { (New-Item "$((New-Item "$folder-hard" -ItemType Directory).FullName)/app.log" -ItemType HardLink -Target $log).DirectoryName }
        }

        $otherLog = $IsWindows ? "$other/APP.LOG" : "$other/app.log"
        (Find-AceAnomaly $otherLog, "$other/*" -StatePath ($IsWindows ? "$folder/APP.ACE" : $state) -ErrorAction Stop).LineNumber | Should -Be 301
        Find-AceAnomaly $log -StatePath $state | Should -BeNullOrEmpty
        (Import-AceModel $state).PointCount | Should -Be 301
        @(Import-AceLog $log, $otherLog).Count | Should -Be 301
    }

    It 'reads on after copytruncate has left a hole, twice' {
        $end = 200KB
        foreach ($round in 1, 2) {
            Copy-Item $log "$log.$round"
            Clear-Content $log
            Set-TextAt $log ($round * $end) (Get-Lines (1000 * $round) 10)
            $null = Find-AceAnomaly $log -StatePath $state -ErrorAction Stop
            (Import-AceModel $state).PointCount | Should -Be (301 + 10 * $round)
        }
    }

    It 'reads on in a preallocated file' {
        $end = (Get-Item $log).Length
        Add-Text $log ([string]::new([char]0, 300KB))
        $null = Find-AceAnomaly $log -StatePath $state
        $written = (Get-Item $log).LastWriteTimeUtc
        Set-TextAt $log $end "n=301 ms=1000000`n"
        (Get-Item $log).LastWriteTimeUtc = $written
        (Find-AceAnomaly $log -StatePath $state -WarningAction Stop).LineNumber | Should -Be 302
    }
}

Describe '-Wait' {
    BeforeAll {
        function Wait-For($Count) {
            for ($tries = 0; $seen.Count -lt $Count -and $tries -lt 300; $tries++) { Start-Sleep -Milliseconds 50 }
        }

        function Start-Watch($Path) {
            $null = $shell.AddScript("Import-Module '$manifest'; Import-AceLog '$Path' -Wait | ForEach-Object n")
            $null = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]$null, $seen)
        }
    }

    BeforeEach {
        $folder = (New-Item -ItemType Directory "$TestDrive/$(New-Guid)").FullName
        $log = "$folder/app.log"
        $seen = [Management.Automation.PSDataCollection[psobject]]::new()
        $shell = [powershell]::Create()
    }

    AfterEach {
        $shell.Stop()
        $shell.Streams.Error | Should -BeNullOrEmpty
        $shell.Dispose()
    }

    It 'sees new files that match its wildcard, from the first' {
        Start-Watch "$folder/u_ex*.log"
        Start-Sleep 1
        foreach ($day in 1, 2, 3) {
            Add-Text "$folder/u_ex$day.log" "#Software: Microsoft Internet Information Services`n#Fields: n ms`n$day 5`n"
            Wait-For $day
        }

        $seen.ReadAll() | Should -Be 1, 2, 3
    }

    It 'does not read a log again when it is <_> to a name that matches' -ForEach 'renamed', 'copied' {
        Add-Text $log (Get-Lines 0 2)
        Start-Watch "$log*"
        foreach ($round in 1, 2) {
            Wait-For (3 * $round - 1)
            Get-Item "$log.1" -ErrorAction Ignore | Move-Item -Destination "$log.2"
            Add-Text $log (Get-Lines (3 * $round - 1) 1)
            if ($_ -eq 'renamed') { Move-Item $log "$log.1" } else { Copy-Item $log "$log.1"; [IO.File]::Open($log, 'Truncate', 'Write', 'ReadWrite, Delete').Dispose() }
            Add-Text $log (Get-Lines (3 * $round) 2)
            Start-Sleep 1
        }

        Wait-For 8
        Start-Sleep 3
        $seen.ReadAll() | Sort-Object | Should -Be (0..7)
    }

    It 'outlasts a lock' {
        Add-Text $log (Get-Lines 0 2)
        $holder = [IO.File]::Open($log, 'Open', 'ReadWrite', 'None')
        Start-Watch $log
        Start-Sleep 4
        $holder.Dispose()
        Wait-For 2
        $seen.ReadAll() | Should -Be 0, 1
    }

    It 'follows a preallocated file as it is filled' {
        Add-Text $log ([string]::new([char]0, 1MB))
        Start-Watch $log
        foreach ($n in 1, 2, 3) {
            Set-TextAt $log (9 * ($n - 1)) "n=$n ms=5`n"
            Wait-For $n
        }

        $seen.ReadAll() | Should -Be 1, 2, 3
    }
}
