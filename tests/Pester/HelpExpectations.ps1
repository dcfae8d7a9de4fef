# What each example of the help must give, by command and title. Invoke-HelpExample.ps1 reads it.
#
#   Match  Patterns that the printed output must all match. Lines are trimmed, blank ones are dropped, and a run of
#          spaces counts as one. Case matters, and ^ and $ stand for the ends of a line.
#   View   Optional: a script whose output is matched instead. It runs in the example's folder, with the example's
#          output as $args, so it can open a file that was written or look at what is not printed.
#
# Nothing here is copied from Ace's output. A figure is either planted by examples/Save-SampleFile.ps1 and
# New-SampleLog.ps1, counted in their files without Ace, or worked out in a comment.

# requests.csv has 5,000 rows, 7 seconds apart from 08:00. These four are planted.
$slow = '^1200 \S+ Anomaly .*Ms 9000'
$planted = @(
    $slow
    "^2500 \S+ Anomaly .*Method 'TRACE'"
    '^3300 \S+ Anomaly .*Bytes 20500'
    '^4100 \S+ Anomaly .*Status 503'
)
$fieldKinds = @(
    '^Time Time False', '^Method Category True', '^Path Category True'
    '^Status Category True', '^Ms Number True', '^Bytes Number True'
)
$learnedAll = '^IsReady : True$', '^PointCount : 5000$'

# A page's time and size lie apart from the other pages', so only the planted rows are hard to label.
$pageClassifier = '^Labels : \{/home, /health, /search\}$', '^Accuracy : (99\.\d|100\.0)%$', '^PointCount : 5000$'

# app.log has 1,000 lines: four messages that recur, and one error at index 420. The retries are all in its second half.
$messages = @(
    '^30\.7% 307 .*WARN cache miss for key <\*>$'
    '^29\.6% 296 .*INFO session <\*> opened$'
    '^27\.2% 272 .*INFO request <\*> served from the pool$'
    '^12\.4% 124 .*WARN retrying the payment gateway, attempt <\*>$'
)
$onlyRetriesAppeared = '-\nAppeared 0\.0% 24\.8% .*WARN retrying the payment gateway, attempt <\*>\z'
$diskFull = '2026-03-02T08:35:00Z ERROR disk full on /var'

# shop.log: the database is away for 240 s from 09:14, one address guesses for 300 s from 10:20, and the heartbeat stops at 11:00.
$database = '^\d+ 09:14:00 .*Cannot connect to'
$guessing = '^\d+ 10:20:00 .*Burst: Wrong password'
$heartbeat = "^\d+ 11:00:00 .*Silence: 'Heartbeat sent'"
$newInShop = @{ View = { $args.ForEach({ "$($_.State) $($_.Kind) $($_.Start.TimeOfDay)" }) }; Match = '\ANew NewMessage 09:14:00\nNew Burst 10:20:00\nNew Silence 11:00:00\z' }

$report = { Get-Content ./report.html }
$plantedInReport = 'Ms 9000', 'TRACE', 'Bytes 20500', 'Status 503'

@{
    'Add-AcePoint' = @{
        'Learn a file' = @{ Match = $learnedAll }
        'Learn two fields of the objects that pass' = @{ Match = '^Count : 5000$', '^Average : 69\.11' }
    }
    'Add-HeavyEntityPoint' = @{
        'Count a file' = @{ Match = '^PointCount : 1000$', '^Fields : Body$' }
        'Count lines on their way to another command' = @{ Match = "\A$diskFull\z" }
    }
    'Compare-HeavyEntity' = @{
        'See what a deployment changed' = @{ Match = $onlyRetriesAppeared }
        'Compare two lists of entities' = @{ Match = $onlyRetriesAppeared }
    }
    'Compare-OddSketch' = @{
        # Each side has five items of its own, and 9,995 of 10,005 are shared.
        'Count the items that differ' = @{ Match = '^0\.999 \S+ \S+ 10 False$' }

        # The first shares 10 of 12 words, which is 0.83. The second has next to nothing in common.
        'Compare several texts with one' = @{ Match = '^0\.8\d+ \S+ \S+ 2 False\n.* True\z' }
    }
    'ConvertTo-AceAlert' = @{
        'Make a body for Invoke-RestMethod' = @{ View = { ($args[0] | ConvertFrom-Json).blocks.text.text }; Match = '^Cannot connect', '^Burst: Wrong', '^Silence' }
        'Write metrics for node_exporter' = @{ View = { Get-Content ./ace.prom }; Match = '^ace_incidents_open 0$', '^ace_incident_severity\{.*kind="Silence"' }
    }
    'Find-AceIncident' = @{
        'Search a log' = @{ Match = $database, $guessing, $heartbeat, '203\.0\.113\.9' }
        'See what differs from a good day, and the parts of the worst incident' = @{ Match = 'NewMessage Cannot connect', 'NewMessage Order <\*> could not be saved' }
        'Search metrics' = @{ Match = '^\d+ 10:00:00 90 min 4 Dip: Requests$', 'Requests 40, expected', 'Monday' }
        'Give incidents as they happen, but not the password guessing' = @{ Match = '^New NewMessage .*09:14:00', '^Ended Silence .*11:00:00', '\A(?![\s\S]*Burst)' }
    }
    'Merge-AceIncident' = @{
        'Fold what three hosts found' = @{ Match = 'On 2 hosts: web1, web2', 'Only on web3', '^\d+ 09:14:00 4 min 640 ' }
        'Fold what a stream told into one row for each trouble' = @{ Match = '^Ended NewMessage 320$', '^Ended Silence 0$' }
    }
    'New-AceMonitor' = @{
        'Feed a monitor in two parts' = $newInShop
        'Learn a good day once, and use it later' = $newInShop
    }
    'ConvertTo-AceSignature' = @{
        'Teach a twin without showing it the records' = @{
            View  = { $args; (Import-Csv ./signed.csv)[0].PSObject.Properties.Name }
            Match = '\A5000\nAceSignature\z'
        }

        # The noise is new each time, so only the form is known.
        'Sign a vector privately' = @{ Match = '\AAceSignature\n-+\nace1\.[0-9a-f]{16}\.[A-Za-z0-9+/]+=*\z' }
    }
    'Export-AceModel' = @{
        'Save a baseline' = @{ View = { Import-AceModel ./baseline.ace }; Match = $learnedAll }
        'Save a classifier, but never over another' = @{
            View  = { Import-AceModel ./pages.ace }
            Match = $pageClassifier
        }
    }
    'Export-AceReport' = @{
        'Report on a log''s incidents' = @{ View = $report; Match = 'Cannot connect', 'id="timeline"', 'id="incident-3"' }
        'Report on a log' = @{ View = $report; Match = $plantedInReport }
        'Put several kinds of result on one page' = @{
            View  = { $args.Name; & $report }
            Match = $plantedInReport + '\Areport\.html$', '<title>Monday', '30\.7%', 'request \d+ served from the pool'
        }
    }
    'Find-AceAnomaly' = @{
        # The four, and no fifth.
        'Search a file' = @{ Match = $planted + '-(\n\d+ .*\nrequests\.csv:.*){4}\z' }

        # TRACE and 503 each occur once, so either may come third.
        'See the three strangest objects, and the field that is most responsible for each' = @{
            Match = '-\n1200 Anomaly Ms\n3300 Anomaly Bytes\n(2500 Anomaly Method|4100 Anomaly Status)\z'
        }
        'In a scheduled script, judge only what is new since the last run' = @{ Match = $planted }
    }
    'Find-AngleOutlier' = @{
        'Find the odd server' = @{ Match = '^1 \S+ Exact 16 Name=web17,.*\n2 .*\n3 .*\z' }
        'Use some of the counters, and measure every angle' = @{ Match = '-\n1 \S+ Exact 16 Name=web17,.*\z' }
    }
    'Find-HeavyEntity' = @{
        'See the messages that make up a log' = @{ Match = $messages }
        'See the three commonest kinds of request' = @{
            Match = @(
                '-\n43\.2% 2,159 \S+ Path=/home Method=GET Status=200$'
                '^21\.8% 1,088 \S+ Path=/health Method=GET Status=200$'
                '^21\.0% 1,050 \S+ Path=/search Method=GET Status=200\z'
            )
        }
    }
    'Find-NearDuplicate' = @{
        # They share 8 of 9 words.
        'Find the tickets that say the same' = @{ Match = '-\n0\.889 0 2 Printer on .*\nThe printer on .*\z' }

        # Three groups, and in each the lines differ only in their time and number.
        "Cluster a log's lines" = @{
            View  = { $args | ForEach-Object { "$($_.Size) $($_.Members -replace '^\S+ | \d+' | Sort-Object -Unique)" } }
            Match = '\A(\d{2,3} (WARN cache miss for key|INFO request served from the pool|INFO session opened)$\n?){3}\z'
        }
    }
    'Get-OddSketch' = @{
        'Sketch a list, to count later how many items have changed' = @{
            View  = {
                $allButThree = (Get-Command -Module Ace).Name | Select-Object -Skip 3 | Get-OddSketch -Mode Direct
                (Compare-OddSketch $args[0] $allButThree).DifferenceSize.ToString('0')
            }
            Match = '\A3\z'
        }
        'Sketch each of some files' = @{
            View  = { $args | ForEach-Object { "$_ $(Split-Path $_.Name -Leaf)" }; (Compare-OddSketch @args).IsSaturated }
            Match = '\Aodd1\.\S+ app\.log\nodd1\.\S+ requests\.csv\nTrue\z'
        }
    }
    'Get-SketchPrediction' = @{
        # /search takes about 180 ms for 21,000 bytes.
        'Label one record' = @{ Match = '-\n0 /search .*\z' }

        # The two rows whose time or size was planted, and no others.
        'Find the records whose own label looks wrong' = @{ Match = '-\n1200 .*Ms=9000.*\n3300 .*Bytes=20500\z' }
    }
    'Get-TensorSketch' = @{
        # Whatever the hashes, the features add up to the product of two sums of 0.5, 0.1, 0.7 and 1, with any signs.
        'Sketch a vector' = @{
            View  = {
                $sums = 0.1, 0.3, 0.7, 0.9, 1.1, 1.3, 2.1, 2.3
                $products = foreach ($sum in $sums) { $sums.ForEach({ [Math]::Round($_ * $sum, 6) }) }
                $total = [Math]::Round([Math]::Abs(($args | Measure-Object -Sum).Sum), 6)
                "$($args.Count) features, $($total -in $products)"
            }
            Match = '\A8 features, True\z'
        }

        # Both are GETs, of different pages, so the kernel is (1 + 1)^3 = 8. A collision of hashes may add or take 1.
        'Sketch some records at degree 3' = @{
            View  = {
                $first, $second = $args
                $products = 0..($first.Features.Count - 1) | ForEach-Object { $first.Features[$_] * $second.Features[$_] }
                "$($args.Count) records, $([Math]::Round(($products | Measure-Object -Sum).Sum))"
            }
            Match = '\A2 records, [7-9]\z'
        }
    }
    'ConvertFrom-AceLog' = @{
        'Give the zone of stamps that have none' = @{ Match = '\ATime : .*0?8:15:02.*\nLevel : Warning\n' }
        'Pick the errors out of raw lines' = @{ Match = '\ALevel Body\n-+ -+\nError [^\n]+\z' }
    }
    'Import-AceLog' = @{
        'Find the slow requests' = @{
            Match = '\ATime : .*10:20:00\nMethod : GET\nPath : /home\nStatus : 200\nMs : 9000\nBytes : 5100\z'
        }
        'Read a format of your own' = @{ Match = '-\n1 ERROR\n568 INFO\n431 WARN\z' }
    }
    'Import-AceModel' = @{
        'Judge a log against a saved baseline' = @{ Match = $planted }
        "Look inside a scheduled script's state" = @{ Match = $fieldKinds }
    }
    'Measure-AceWindow' = @{
        # Rows 0 to 514 fall in the first hour. The planted 503 is at 15:58.
        "Count each hour's requests by status" = @{
            Match = @(
                '\ATime : .*08:00:00\nTotal : 515\nStatus=200 : 493\nStatus=404 : 22\nStatus=503 : 0$'
                '15:00:00\n(.*\n){3}Status=503 : 1$'
            )
        }

        # The log ends at 17:43:13, so its last interval has only rows 4,972 to 4,999.
        'Find the strangest ten minutes' = @{ Match = '-\n58 \S+ Anomaly Total 28,.*\n.*17:40:00.*\z' }
    }
    'Merge-AceModel' = @{
        'Learn two halves apart, and merge them' = @{ Match = $learnedAll }
        'Merge the trackers that several hosts saved' = @{
            Match = '^30\.7% 614 .*cache miss', '^29\.6% 592 .*session', '^27\.2% 544 .*request', '^12\.4% 248 .*retrying'
        }
    }
    'New-AceDetector' = @{
        'See which fields a detector chose, and why' = @{ Match = $fieldKinds }
        'Judge each page against its own past week' = @{
            Match = $planted + "^3300 \S+ Anomaly For Path '/health'"
        }
    }
    'New-HeavyEntityTracker' = @{
        'Track a log' = @{ Match = $messages }

        # Half of the requests are for /home and a quarter for each other page, and 24 in 25 succeed.
        'Track what is common lately' = @{
            Match = @(
                '-\n(4[4-9]|5[0-2])\.\d% .* Path=/home Status=200(\n.*){2}\z'
                '^2[0-7]\.\d% .* Path=/health Status=200$'
                '^2[0-7]\.\d% .* Path=/search Status=200$'
            )
        }
    }
    'New-SketchClassifier' = @{
        'Learn to tell a page from its time and size' = @{ Match = $pageClassifier }
        'Learn from some of the fields, and save the result' = @{
            View  = { Import-AceModel ./pages.ace }
            Match = $pageClassifier + '^Fields : \{Ms, Bytes\}$'
        }
    }
    'Protect-AceDetector' = @{
        'Share what a private log looks like' = @{
            View  = { $args; Import-AceModel ./shared.ace }
            Match = 'still reveals the records of its original', "'GET'", '^Privacy : epsilon 1\b'
        }

        # The count of 5,000 has noise too.
        'Take less noise, for a one in a million chance of failure' = @{
            Match = '^Privacy : epsilon 2, delta 1E-06$', '^PointCount : [3-6]\d{3}$'
        }
    }
    'Remove-AcePoint' = @{
        # Rows 1,029 to 1,542 fall in that hour, which is 514 of 5,000.
        'Take a bad hour out of a baseline' = @{ Match = '\A4486\z' }
        'Forget the anomalies, and list them' = @{
            Match = '^Ms : 9000$', '^Method : TRACE$', '^Bytes : 20500$', '^Status : 503$', '\A(.+\n){23}.+\z'
        }
    }
    'Test-AceAnomaly' = @{
        'Judge one record against a log' = @{ Match = '^0 \S+ Anomaly Ms 30000,' }
        'Follow a log until its first anomaly' = @{ Match = $slow, '-\n1200 .*\nrequests\.csv:1202>.*\z' }
    }
    'Test-HeavyEntity' = @{
        'Read only what is not routine' = @{ Match = "-\n420 True $diskFull\z" }
        'Ask about one line' = @{ Match = '\ATrue\z' }
    }
}
