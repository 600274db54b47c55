from borelife.terminal.main import main

raise SystemExit(main())
