BeforeAll {
    . $PSScriptRoot/Helpers.ps1
    function Add-Lines($Path, $From, $Count) { $From..($From + $Count - 1) | ForEach-Object { "ms=$(38 + $_ * 7 % 15) path=/p$($_ % 3)" } | Add-Content $Path }
}

Describe 'Find-AceAnomaly -StatePath' {
    BeforeEach {
        $folder = (New-Item -ItemType Directory "$TestDrive/$(New-Guid)").FullName
        $log, $state = "$folder/app.log", "$folder/app.ace"
        Add-Lines $log 0 500
    }

    It 'reports each new anomaly once, also across a rotation' {
        Find-AceAnomaly "$folder/*.log" -StatePath $state | Should -BeNullOrEmpty
        'ms=9000 path=/p1' | Add-Content $log
        Move-Item $log "$log.1"
        'ms=40 path=/p0', 'ms=41 path=/admin' | Add-Content $log

        $found = Find-AceAnomaly "$folder/*.log" -StatePath $state

        $found | ForEach-Object { "$(Split-Path $_.Path -Leaf):$($_.LineNumber)" } | Should -Be 'app.log.1:501', 'app.log:2'
        Find-AceAnomaly "$folder/*" -StatePath $state -ErrorAction Stop | Should -BeNullOrEmpty
        (Import-AceModel $state).PointCount | Should -Be 503
    }

    It 'keeps its settings, and refuses others' {
        Find-AceAnomaly $log -StatePath $state -GroupBy path
        Find-AceAnomaly $log -StatePath $state -GroupBy PATH
        (Import-AceModel $state).GroupCount | Should -Be 3
        { Find-AceAnomaly $log -StatePath $state -Bits 8 } | Should -Throw '*-Bits is 10 and 8*'
    }

    It 'saves when only the first result is wanted, and not when handling a result fails' {
        'ms=9000 path=/p1', 'ms=8000 path=/p1' | Add-Content $log
        { Find-AceAnomaly $log -StatePath $state | ForEach-Object { throw 'no mail server' } } | Should -Throw 'no mail server'
        { Find-AceAnomaly $log -StatePath $state | Export-Csv "$folder/no/such.csv" } | Should -Throw
        { Find-AceAnomaly $log -StatePath $state | ForEach-Object { Get-Item "$folder/none" -ErrorAction Stop } } | Should -Throw
        { Find-AceAnomaly $log -StatePath $state | Sort-Object Index | ForEach-Object { Get-Item "$folder/none" -ErrorAction Stop } } | Should -Throw
        $state | Should -Not -Exist
        { Find-AceAnomaly $log -StatePath $state | Sort-Object Index | ForEach-Object { throw 'no mail server' } } | Should -Throw
        $null = Find-AceAnomaly $log -StatePath $state -WhatIf
        $state | Should -Not -Exist
        $null = Find-AceAnomaly $log -StatePath $state | Select-Object -First 1
        (Import-AceModel $state).PointCount | Should -Be 502
    }

    It 'does not use up lines that it was told to read in the wrong way' {
        Find-AceAnomaly $log -StatePath $state
        'ms=9000 path=/p1' | Add-Content $log
        foreach ($format in 'Text', 'Apache') {
            Find-AceAnomaly $log -StatePath $state -Format $format -ErrorAction SilentlyContinue -WarningAction SilentlyContinue
        }

        (Find-AceAnomaly $log -StatePath $state).LineNumber | Should -Be 501
        { Find-AceAnomaly $log -StatePath $state -Like (New-Learned (New-Requests 50)) } | Should -Throw '*no twin*'
    }

    It 'leaves a file that is not its state as it is' {
        { Find-AceAnomaly $log -StatePath $log } | Should -Throw -ErrorId 'NotAModel,*'
        (Get-Content $log).Count | Should -Be 500
    }

    It 'learns piped records too' {
        1, 2 | ForEach-Object { New-Requests 100 | Find-AceAnomaly -StatePath $state -Property Ms }
        (Import-AceModel $state).PointCount | Should -Be 200
    }

    It 'counts every line once when runs overlap' {
        1..3 | ForEach-Object { Add-Lines "$folder/$_.log" 0 3000 }
        $runs = 1..3 | ForEach-Object { Start-Pwsh "1..5 | ForEach-Object { Find-AceAnomaly '$folder/$_.log', '$log' -StatePath '$state' -ErrorAction Stop }" }
        $runs | ForEach-Object { $null = $_.StandardOutput.ReadToEnd(); $_.WaitForExit(); $_.ExitCode | Should -Be 0 }
        (Import-AceModel $state).PointCount | Should -Be 9500
    }

    It 'judges the records of a run again, with a warning, if it was killed after saving' {
        $null = Find-AceAnomaly $log -StatePath $state
        Copy-Item $state "$folder/before"
        'ms=9000 path=/p1' | Add-Content $log
        $null = Find-AceAnomaly $log -StatePath $state
        Move-Item "$folder/before" "$state.undo"

        $found = Find-AceAnomaly $log -StatePath $state -WarningVariable warnings -WarningAction SilentlyContinue

        $found.InputObject.ms | Should -Be 9000
        $warnings | Should -BeLike '*The last run did not finish*'
        (Import-AceModel $state).PointCount | Should -Be 501
    }

    # ACE_KILLS makes this a long run.
    It 'survives kills at random moments, and ends as an uninterrupted run does' {
        $random = [Random]::new(1)
        $batch = 1..200 | ForEach-Object { "ms=$($random.Next(38, 53) * ($_ % 97 ? 1 : 50)) path=/p$($random.Next(3))" }
        $batch | Set-Content "$folder/batch.txt"
        foreach ($kill in 1..($env:ACE_KILLS ? [int]$env:ACE_KILLS : 8)) {
            $wasKilledAfterSaving = (Test-Path "$state.undo") -and -not (Get-ChildItem "$folder/*.draft")

            # The process does nothing but runs, so whenever it is killed it is in one.
            $run = Start-Pwsh "while (`$true) { [IO.File]::AppendAllText('$log', [IO.File]::ReadAllText('$folder/batch.txt')); `$null = Find-AceAnomaly '$log' -StatePath '$state'; 'saved' }"
            try {
                if ($wasKilledAfterSaving) {
                    $run.StandardOutput.ReadLine() | Should -BeLike '*The last run did not finish*'
                }

                $run.StandardOutput.ReadLine() | Should -Be 'saved'
                Start-Sleep -Milliseconds $random.Next(300)
            }
            finally {
                $run.Kill()
                $run.WaitForExit()
            }

            (Import-AceModel $state -ErrorAction Stop).PointCount | Should -BeGreaterThan (500 + 199 * $kill)
        }

        $resumed, $steady = $state, "$folder/steady.ace" | ForEach-Object { $null = Find-AceAnomaly $log -StatePath $_; Import-AceModel $_ }
        $resumed.PointCount | Should -Be $steady.PointCount
        Get-Counters $resumed | Should -Be (Get-Counters $steady)
        Get-ChildItem "$folder/*.draft" | Should -BeNullOrEmpty
    }
}
