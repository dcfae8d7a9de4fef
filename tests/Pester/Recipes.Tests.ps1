BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $examples = (Resolve-Path "$PSScriptRoot/../../examples").Path
    $random = [Random]::new(1)
    $program, $arguments = Get-PwshCommand
    Copy-Item "$PSScriptRoot/../../artifacts/module" "$TestDrive/modules/Ace" -Recurse
    $modulePath, $env:PSModulePath = $env:PSModulePath, "$TestDrive/modules"

    function Add-Requests($Path, $Count) { New-Requests $Count | Export-Csv $Path -Append }
    function Add-SlowRequest($Path) { Add-Content $Path '"GET","9000","1000"' }
}

AfterAll { $env:PSModulePath = $modulePath }

Describe 'Watch-Log' {
    It 'gives an incident that is written while it watches' {
        New-CalmLines 0 600 | Set-Content "$TestDrive/live.log"
        $seen = [Management.Automation.PSDataCollection[psobject]]::new()
        $shell = [powershell]::Create().AddScript("Import-Module '$PSScriptRoot/../../Ace.psd1'; & '$examples/Watch-Log.ps1' '$TestDrive/live.log'")
        $null = $shell.BeginInvoke([Management.Automation.PSDataCollection[psobject]]$null, $seen)
        New-LogLine 600 'FATAL Host: Out of memory' | Add-Content "$TestDrive/live.log"
        Wait-Until { $seen.Count }
        $shell.Stop()
        $seen[0].State, $seen[0].LineNumber | Should -Be 'New', 601
    }
}

Describe 'Compare-Deploy' {
    It 'gives what is new after a deployment, and exits with 1 for that' {
        New-CalmLines 0 600 | Set-Content "$TestDrive/before.log"
        New-CalmLines 900 100 | Set-Content "$TestDrive/after.log"
        & "$examples/Compare-Deploy.ps1" "$TestDrive/before.log" "$TestDrive/after.log" 6> $null | Should -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 0
        New-LogLine 1000 'ERROR Db: Timeout waiting for a connection' | Add-Content "$TestDrive/after.log"
        (& "$examples/Compare-Deploy.ps1" "$TestDrive/before.log" "$TestDrive/after.log").Title | Should -Be 'Timeout waiting for a connection'
        $LASTEXITCODE | Should -Be 1
    }
}

Describe 'The scheduled check' {
    It 'exits with 0, 1 and 2, as the systemd service runs it' {
        $line = (Get-Content "$examples/scheduled/ace-check.service") -match '^ExecStart=' -replace '^ExecStart=/usr/bin/env pwsh ' -split ' '
        $line = $line -replace '^/usr/local/bin', "$examples/scheduled" -replace '^/var/log/.+', "$TestDrive/web.log" -replace '^/var/lib/.+', "$TestDrive/state"
        function Invoke-Check { $null = & $program $arguments @line 2>&1; $LASTEXITCODE }

        Invoke-Check | Should -Be 2
        New-CalmLines 0 600 | Set-Content "$TestDrive/web.log"
        Invoke-Check | Should -Be 0
        New-LogLine 600 'FATAL Host: Out of memory' | Add-Content "$TestDrive/web.log"
        Invoke-Check | Should -Be 1
        Get-Content "$TestDrive/state/*.html" -Raw | Should -Match 'Out of memory'
        Invoke-Check | Should -Be 0

        '"Disk *" # known' | Set-Content "$TestDrive/state/ignore.txt"
        @(New-CalmLines 601 3000; New-LogLine 3601 'FATAL Host: Disk is corrupt') | Add-Content "$TestDrive/web.log"
        Invoke-Check | Should -Be 0

        # An alert that could not be sent is told again.
        @(New-CalmLines 3602 3000; New-LogLine 6602 'FATAL Host: Deadlock in the pool') | Add-Content "$TestDrive/web.log"
        . "$PSScriptRoot/SshHosts.ps1"
        $null = & $program $arguments @line -Webhook "http://127.0.0.1:$(Get-FreePort)/" 2>&1
        $LASTEXITCODE | Should -Be 2
        Invoke-Check | Should -Be 1
    }

    It 'has units that systemd accepts' -Skip:(-not (Get-Command systemd-analyze -ErrorAction Ignore)) {
        systemd-analyze verify "$examples/scheduled/ace-check.service" "$examples/scheduled/ace-check.timer" 2>&1 | Select-String ace-check | Should -BeNullOrEmpty
        $LASTEXITCODE | Should -Be 0
    }

    It 'gives the Task Scheduler a command line that runs the check' {
        function New-ScheduledTaskAction($Execute, $Argument, $WorkingDirectory) { $Argument }
        function New-ScheduledTaskTrigger([switch] $Once, $At, $RepetitionInterval) { $RepetitionInterval }
        function New-ScheduledTaskPrincipal($UserId, $LogonType) { $UserId }
        function Register-ScheduledTask($TaskName, $Action, $Trigger, $Principal) { $Action, $Trigger }
        @(New-CalmLines 0 600; New-LogLine 600 'FATAL Host: Out of memory') | Set-Content "$TestDrive/my site.log"

        $line, $interval = & "$examples/scheduled/Register-LogCheck.ps1" -Path "$TestDrive/my s*.log" -Folder "$TestDrive/my state\"
        $interval.TotalMinutes | Should -Be 15
        $line = $arguments ? "`"$arguments`" $line" : $line
        (Start-Process $program $line -NoNewWindow -Wait -PassThru -RedirectStandardOutput "$TestDrive/said.txt").ExitCode | Should -Be 1
        "$TestDrive/my state/state.ace" | Should -Exist
    }
}

Describe 'The release test' {
    It 'passes usual metrics, and fails strange ones and a baseline that is too short' {
        New-Learned (New-Requests 200) | Export-AceModel "$TestDrive/long.ace"
        New-Learned (New-Requests 5) | Export-AceModel "$TestDrive/short.ace"
        'usual', 'slow' | ForEach-Object { Add-Requests "$TestDrive/$_.csv" 3 }
        Add-SlowRequest "$TestDrive/slow.csv"
        $runs = "Import-Module '$((Get-Module Pester).ModuleBase)/Pester.psd1'; " + (('long', 'usual'), ('long', 'slow'), ('short', 'usual') | ForEach-Object {
                "`$c = New-PesterContainer -Path '$examples/Release.Tests.ps1' -Data @{ BaselinePath = '$TestDrive/$($_[0]).ace'; MetricsPath = '$TestDrive/$($_[1]).csv' }"
                "`$r = Invoke-Pester -Container `$c -PassThru -Output None; `$r.Result + `$r.Failed.ErrorRecord.Exception.Message"
            } | Join-String -Separator '; ')
        $usual, $slow, $short = & $program $arguments -NoProfile -Command $runs
        $usual | Should -Be 'Passed'
        $slow | Should -BeLike 'Failed*Ms 9000, usually*'
        $short | Should -BeLike 'Failed*WarmingUp*'
    }
}

Describe 'Objects shaped as Windows gives them' {
    BeforeAll {
        # Newest first, as from Get-WinEvent. Event 77 is a remote desktop logon, where all others come over the network.
        $events = 0..399 | ForEach-Object {
            $values = [object[]]::new(27)
            $values[5], $values[8], $values[10], $values[18] = ('ann', 'bo')[$random.Next(2)], [uint32]($_ -eq 77 ? 10 : 3), 'Kerberos', "10.0.0.$($random.Next(5))"
            [pscustomobject]@{
                PSTypeName = 'System.Diagnostics.Eventing.Reader.EventRecord'; Id = 4624; TimeCreated = ([datetime]'2026-03-02').AddMinutes(-$_); ThreadId = $random.Next(9999)
                Message = 'An account was successfully logged on.'; Properties = [Collections.Generic.List[object]]@($values.ForEach({ [pscustomobject]@{ Value = $_ } }))
            }
        }
    }

    It 'finds the strange logon' {
        $found = $events | & "$examples/Find-StrangeLogon.ps1"
        $found.Index, $found.Causes[0].Field | Should -Be 77, 'LogonType'
    }

    It 'reaches an event''s details by -Property, and by default leaves out its plumbing' {
        $found = $events | Find-AceAnomaly -Property 'Properties[*].Value'
        $found.Index, $found.Causes[0].Field | Should -Be 77, 'Properties[8].Value'
        Get-UsedFields (New-Learned $events) | Should -Be 'Id', 'Message'
    }

    It 'names the counter that spiked' {
        $found = 0..299 | ForEach-Object {
            [pscustomobject]@{
                Timestamp      = ([datetime]'2026-03-02').AddSeconds($_)
                CounterSamples = @(
                    [pscustomobject]@{ Path = '\\web1\processor(_total)\% processor time'; CookedValue = $_ -eq 250 ? 100.0 : 10 + 5 * $random.NextDouble() }
                    [pscustomobject]@{ Path = '\\web1\memory\available mbytes'; CookedValue = 4000 + 100 * $random.NextDouble() }
                )
            }
        } | & "$examples/Watch-Counter.ps1"
        $found.Count | Should -BeLessOrEqual 2 -Because 'one record in a thousand may be a false alarm'
        $worst = $found | Sort-Object PValue -Top 1
        $worst.InputObject.Time.TimeOfDay.TotalSeconds, $worst.Causes[0].Field | Should -Be 250, '\\web1\processor(_total)\% processor time'
    }
}
