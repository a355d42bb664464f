apiVersion: apps/v1
kind: Deployment
metadata:
  name: fairseat-dask-worker
spec:
  replicas: 4
  selector:
    matchLabels:
      app.kubernetes.io/name: fairseat-dask
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: fairseat-dask
        app.kubernetes.io/component: worker
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: worker
          image: registry.example/fairseat-dask:VERSION
          command: [dask, worker]
          args: ["tcp://fairseat-dask:8786", --nthreads=1, --no-dashboard]
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
            limits:
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 1Gi
