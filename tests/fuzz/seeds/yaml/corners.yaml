a: &a.b [?x, ::1, {k:}, "\ud83d\ude00"]
	
b: |
  x 
	
c:
-	*a.b
﻿--- {{ t }}
