;;; Opens sums.y, makes a slip in it, and prints what Emacs then knows  -*- lexical-binding: t -*-

(defun await (what condition)
  (let ((deadline (+ (float-time) (string-to-number (getenv "PATIENCE")))))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "Waited in vain for %s" what))
      (accept-process-output nil 0.1))))

(defun errors ()
  (seq-filter (lambda (found) (eq (flymake-diagnostic-type found) 'eglot-error))
              (flymake-diagnostics)))

(setq eglot-connect-timeout (string-to-number (getenv "PATIENCE")))
(find-file "sums.y")
;; Batch mode has no command loop and is never idle, so this does what those would set off.
(run-hooks 'post-command-hook)
(await "the server" #'eglot-managed-p)
(search-forward "sum '+' te")
(insert "r")
(eglot--signal-textDocument/didChange)
(await "an error" (lambda () (flymake-start) (errors)))

(princ (json-encode
        `((errors . ,(vconcat (mapcar (lambda (found)
                                        (buffer-substring-no-properties
                                         (flymake-diagnostic-beg found)
                                         (flymake-diagnostic-end found)))
                                      (errors))))
          (symbols . ,(vconcat (mapcar #'car (cdr (assoc "Function" (eglot-imenu)))))))))
(eglot-shutdown (eglot-current-server) nil eglot-connect-timeout)
